package search

import "pliable/lp/internal/separate"

// These steer branch-and-cut. They change how long a proof takes, never what it proves.
var (
	// Rounds of cuts at a node end when one closes less than a share of the gap.
	rootRounds, rootTail = int(separate.T("rr", 300)), separate.T("rt", 0.01)
	rootPatience         = int(separate.T("rpat", 3))
	nodeRounds, nodeTail = int(separate.T("nr", 6)), separate.T("nt", 0.05)

	worthDropping = separate.T("drop", 0.05)  // the slack at which a row leaves the relaxation
	dearShare     = separate.T("dear", 0.3)   // of the gap: the reduced cost at which a column leaves it
	rescueLinks   = 3                         // columns that are added for a row that has none
	probedLinks   = int(separate.T("pl", 6))  // candidates for strong branching
	probeSteps    = int(separate.T("ps", 20)) // simplex iterations for each
)
