package relax

// A Backoff spaces out the tries of something that keeps failing.
type Backoff struct {
	Exponential bool // a failure doubles the wait, where otherwise it adds a step

	wait, skipped int
}

// Due counts a chance to try, and reports whether to take it.
func (b *Backoff) Due() bool {
	b.skipped++
	return b.skipped > b.wait/2
}

// Record takes the outcome of a try.
func (b *Backoff) Record(success bool) {
	const longest = 1000
	b.skipped = 0
	switch {
	case success:
		b.wait = 0
	case b.Exponential:
		b.wait = min(2*b.wait+2, longest)
	default:
		b.wait = min(b.wait+1, longest)
	}
}
