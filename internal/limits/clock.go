package limits

import (
	"context"
	"errors"
	"sync"
	"time"
)

// A gap between two looks at the clock that is longer than this means that the process was suspended.
const look, longestGap = 250 * time.Millisecond, 1500 * time.Millisecond

type awake struct {
	context.Context
	lock             sync.Mutex
	looked, deadline time.Time
}

// WithTime is [context.WithTimeout], but time for which the process is suspended does not count.
func WithTime(parent context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	a := &awake{Context: ctx, looked: time.Now(), deadline: time.Now().Add(limit)}
	go func() {
		for ctx.Err() == nil {
			deadline, _ := a.Deadline()
			if left := time.Until(deadline); left <= 0 {
				cancel(context.DeadlineExceeded)
			} else {
				time.Sleep(min(left, look))
			}
		}
	}()
	return a, func() { cancel(nil) }
}

func (a *awake) Deadline() (time.Time, bool) {
	a.lock.Lock()
	defer a.lock.Unlock()
	if gap := time.Since(a.looked); gap > longestGap {
		a.deadline = a.deadline.Add(gap)
	}
	a.looked = time.Now()
	return a.deadline, true
}

func (a *awake) Err() error {
	err := a.Context.Err()
	if err != nil && errors.Is(context.Cause(a.Context), context.DeadlineExceeded) {
		return context.DeadlineExceeded
	}
	return err
}
