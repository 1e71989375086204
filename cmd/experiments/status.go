package main

import (
	"fmt"
	"io"
	"sync"
	"time"

	"pliable/experiments/results"
)

// A status shows the phase, the bounds and the gap of a long solve.
type status struct {
	lock  sync.Mutex
	row   results.Row
	timer *time.Timer
	ended bool
}

func newStatus(w io.Writer) *status {
	const first, every = 2 * time.Second, 5 * time.Second
	s, start := &status{row: results.Row{Phase: "reading the input"}}, time.Now()
	s.lock.Lock()
	defer s.lock.Unlock()
	s.timer = time.AfterFunc(first, func() {
		s.lock.Lock()
		defer s.lock.Unlock()
		if s.ended || s.row.Status != "" && s.row.Phase == "" { // the other algorithms have no status
			return
		}
		line := fmt.Sprintf("%4.0f s  %s", time.Since(start).Seconds(), s.row.Phase)
		if lower, upper := s.row.ILPLower.Float(), s.row.ILPUpper.Float(); upper > 0 {
			line += fmt.Sprintf(": the optimum is %s to %s, a gap of %.3g%%",
				s.row.ILPLower, s.row.ILPUpper, 100*(upper-lower)/upper)
		}
		say(w, "%s", line)
		s.timer.Reset(every)
	})
	return s
}

func (s *status) set(row results.Row) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.row = row
}

func (s *status) end() {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.ended = true
	s.timer.Stop()
}
