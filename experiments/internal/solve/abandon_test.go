package solve

import (
	"context"
	"testing"

	"pliable/experiments/internal/job"
	"pliable/experiments/results"
)

func TestAPhaseThatWillNotStopIsAbandonedWithWhatWasProved(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	j, giveUp := job.New(), make(chan struct{})
	j.Source = "cycle:n=9"
	result, err := runOrAbandon(ctx, &j, giveUp, Hooks{Progress: func(row results.Row) {
		if row.LPOpt != "" {
			cancel()
			close(giveUp)
			<-t.Context().Done()
		}
	}})
	if err != nil || result.Row.WGMVCost == "" || result.Row.ILPOpt != "" || result.Certificate.Verify() != nil {
		t.Errorf("got %+v and %v", result, err)
	}
}
