package worker

import (
	"encoding/json"
	"os"
	"os/signal"
	"runtime/debug"
	"sync/atomic"
	"syscall"
	"time"

	"pliable/internal/limits"
)

const (
	exitMemory        = 77 // the status of a child that has passed its memory limit
	repliesDescriptor = 3  // standard output is left to CLP and to users' programs
)

// leave ends the child with all that it has started.
func leave() {
	if syscall.Getpgrp() == os.Getpid() {
		_ = syscall.Kill(0, syscall.SIGKILL)
	}
	os.Exit(0)
}

// A Handler is a [Task] of any types.
type Handler interface {
	handle(r request, send func(reply)) bool
}

func (t Task[In, Out]) handle(r request, send func(reply)) bool {
	if r.Task != t.Name {
		return false
	}
	answer := func(out Out, err error, last bool) {
		var output []byte
		if err == nil {
			output, err = json.Marshal(out)
		}
		if err != nil {
			send(reply{Err: err.Error()})
		} else {
			send(reply{Output: output, Last: last})
		}
	}
	var in In
	var out Out
	err := json.Unmarshal(r.Input, &in)
	if err == nil {
		out, err = t.Do(in, func(out Out) { answer(out, nil, false) })
	}
	answer(out, err, true)
	return true
}

// Serve is the child's side. It never returns.
func Serve(tasks ...Handler) {
	// A scheduler signals every process of a job. Dying of that would look like a crash.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt, syscall.SIGTERM)
	syscall.CloseOnExec(repliesDescriptor)
	_ = os.Unsetenv(childVariable) // a user's algorithm may run this program too
	limits.TuneMemory()
	requests := make(chan request)
	go func() {
		for in := json.NewDecoder(os.Stdin); ; {
			var r request
			if in.Decode(&r) != nil {
				leave()
			}
			requests <- r
		}
	}()
	var limit atomic.Int64
	check := func() {
		if most := limit.Load(); most > 0 && limits.Resident() > most {
			os.Exit(exitMemory)
		}
	}
	go func() {
		for range time.Tick(limits.Poll) {
			check()
		}
	}()
	out := json.NewEncoder(os.NewFile(repliesDescriptor, "replies"))
	send := func(r reply) {
		if out.Encode(r) != nil {
			leave()
		}
	}
	for r := range requests {
		if r.Memory > 0 {
			debug.SetMemoryLimit(limits.HeapShare(r.Memory))
			if limits.Resident() > r.Memory/2 {
				debug.FreeOSMemory() // what the last task left is not this one's
			}
		}
		limit.Store(r.Memory)
		check()
		known := false
		for _, task := range tasks {
			known = known || task.handle(r, send)
		}
		limit.Store(0)
		if !known {
			send(reply{Err: "unknown task " + r.Task})
		}
	}
}
