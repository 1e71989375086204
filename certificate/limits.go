package certificate

import (
	"context"
	"errors"
	"fmt"
	"math/big"
)

// The limits of a [Checker] whose Factor is 1. They grow with the size of the file,
// which so bounds the checker's time and memory.
const (
	baseMemory, memoryPerByte = 64 << 20, 400         // bytes of decoded values
	baseWork, workPerByte     = 1_200_000_000, 10_000 // steps, of a few nanoseconds each
	inequalityWork            = 1 << 21               // unions of parts that are tried for one inequality
	longestText               = 1 << 20               // bytes of one string or number
	replayedNodes             = 20_000                // up to which WGMV is replayed
)

// deepestSearch bounds the nodes that a search for cuts has fixed, so that the stack cannot overflow.
const deepestSearch = 400_000

// ErrLimit is in the error for a certificate that is too large or too expensive to check.
var ErrLimit = errors.New("it is above the checker's limit")

// A budget ends the check, when the
// work is used up or the context has ended.
type budget struct {
	ctx    context.Context
	factor float64
	left   int64
	poll   int64 // the value of left at which to look at ctx again
}

func (ch Checker) budget(ctx context.Context, bytes int64) *budget {
	b := &budget{ctx: ctx, factor: max(ch.Factor, 1)}
	b.left = b.raised(baseWork + workPerByte*bytes)
	b.poll = b.left
	return b
}

func (b *budget) raised(most int64) int64 { return int64(min(float64(most)*b.factor, limit)) }

func (b *budget) spend(steps int) {
	b.left -= int64(steps)
	if b.left < b.poll {
		b.stopIfDue()
	}
}

func (b *budget) stopIfDue() {
	const stepsBetweenPolls = 1 << 20
	if b.left < 0 {
		exceeded("work")
	}
	if err := b.ctx.Err(); err != nil {
		stop(err)
	}
	b.poll = max(0, b.left-stepsBetweenPolls)
}

// spendMemory charges for so many words that are kept, which bounds them too.
func (b *budget) spendMemory(words int) { b.spend(10 * words) }

// spendOn charges for one operation on numbers as long as x.
func (b *budget) spendOn(x *big.Int) {
	words := len(x.Bits())
	b.spend(20 + 10*words*words)
}

func exceeded(what string) { stop(fmt.Errorf("%w on %s", ErrLimit, what)) }
