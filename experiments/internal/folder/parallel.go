package folder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// InParallel calls check for 0 to count-1 on all cores, and joins the errors in that order.
func InParallel(ctx context.Context, count int, progress func(done, total int), check func(i int) error) error {
	faults := make([]error, count)
	var next, done atomic.Int64
	var all sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		all.Go(func() {
			for i := int(next.Add(1)) - 1; i < count && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				faults[i] = check(i)
				progress(int(done.Add(1)), count)
			}
		})
	}
	all.Wait()
	const most = 20
	faults = slices.DeleteFunc(faults, func(err error) bool { return err == nil })
	if len(faults) > most {
		faults = append(faults[:most], fmt.Errorf("and %d more", len(faults)-most))
	}
	return cmp.Or(ctx.Err(), errors.Join(faults...))
}
