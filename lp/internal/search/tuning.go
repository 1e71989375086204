package search

// These steer branch-and-cut. They change how long a proof takes, never what it proves.
const (
	// Rounds of cuts at a node end when the last few close less than a share of the gap each.
	rootRounds, rootTail, rootPatience = 300, 0.03, 2
	nodeRounds, nodeTail               = 3, 0.05

	dearShare   = 0.3 // of the gap: the reduced cost at which a column leaves it
	rescueLinks = 3   // columns that are added for a row that has none
	probedLinks = 6   // candidates for strong branching
	probeSteps  = 20  // simplex iterations for each
)

// A backoff spaces out the tries of something that keeps failing.
type backoff struct{ wait, skipped int }

func (b *backoff) due() bool {
	b.skipped++
	return b.skipped > b.wait/2
}

// record takes the outcome of a try, and how much longer to wait if it has failed.
func (b *backoff) record(success bool, longer int) {
	const longest = 1000
	if b.skipped, b.wait = 0, min(b.wait+longer, longest); success {
		b.wait = 0
	}
}
