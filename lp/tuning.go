package lp

// These steer branch-and-cut. They change how long a proof takes, never what it proves.
const (
	// Rounds of partition inequalities at a node end when one closes less than a share of the gap.
	rootRounds, rootTail = 60, 0.01
	nodeRounds, nodeTail = 6, 0.05

	rowsPerRound   = 20
	worthAdding    = 0.03 // the least violation of a partition inequality
	worthDropping  = 0.05 // the slack at which a row leaves the relaxation
	dearShare      = 0.3  // of the gap: the reduced cost at which a column leaves it
	poolPatience   = 100  // scans that an inequality may pass unviolated
	startingLinks  = 3    // columns at each node
	probedLinks    = 6    // candidates for strong branching
	probeSteps     = 20   // simplex iterations for each
	rootPartitions = 30   // partitions grown in a round
	nodePartitions = 15

	// Growing one partition.
	mostParts   = 16
	nearlyTight = 0.15 // how far above 1 the cut of a part may be
	growthNoise = 0.35
	lookAhead   = 4    // pieces for which ν is computed at each step
	packingWork = 3000 // steps spent on ν
	liftsByPart = 3    // pairs that are tried as near
)
