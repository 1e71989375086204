package limits

import (
	"context"
	"errors"
	"testing"
	"time"
)

func TestTimeSuspendedDoesNotCount(t *testing.T) {
	now := time.Now()
	a := &awake{looked: now.Add(-time.Hour), deadline: now.Add(-50 * time.Minute)} // ten minutes were left an hour ago
	if deadline, _ := a.Deadline(); deadline.Before(now.Add(10 * time.Minute)) {
		t.Errorf("only %s are left", deadline.Sub(now))
	}
	ctx, cancel := WithTime(t.Context(), time.Millisecond)
	defer cancel()
	if <-ctx.Done(); !errors.Is(ctx.Err(), context.DeadlineExceeded) {
		t.Error(ctx.Err())
	}
}
