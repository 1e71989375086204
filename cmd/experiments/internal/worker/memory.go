package worker

import (
	"context"
	"fmt"
	"os"
	"runtime/debug"
	"strconv"
	"syscall"
	"time"
)

const memoryPoll = 10 * time.Millisecond

// TuneMemory readies a process for solving. It collects garbage half as often, which the memory limit keeps in bounds.
func TuneMemory() {
	debug.SetGCPercent(-1)
	preferHugePages()
	debug.SetGCPercent(200)
}

// Watch calls exceeded, once, if measure passes a limit before ctx ends.
func Watch(ctx context.Context, limit int64, measure func() int64, exceeded func()) {
	for pause := memoryPoll; ; {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
		start := time.Now()
		if measure() > limit {
			exceeded()
			return
		}
		pause = max(memoryPoll, 20*time.Since(start))
	}
}

// Resident returns the bytes in use; without /proc, as on macOS, the most so far.
func Resident() int64 {
	if bytes := residentOf("self"); bytes > 0 {
		return bytes
	}
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it cannot fail for the caller itself
	return usage.Maxrss
}

// GroupResident returns the bytes that the other processes of this one's group use, or 0 without /proc.
func GroupResident() (sum int64) {
	processes, _ := os.ReadDir("/proc")
	for _, p := range processes {
		if pid, _ := strconv.Atoi(p.Name()); pid > 0 && pid != os.Getpid() {
			if group, err := syscall.Getpgid(pid); err == nil && group == syscall.Getpgrp() {
				sum += residentOf(p.Name())
			}
		}
	}
	return sum
}

func residentOf(process string) int64 {
	var size, pages int64
	data, _ := os.ReadFile("/proc/" + process + "/statm") // it may have ended
	_, _ = fmt.Sscan(string(data), &size, &pages)
	return pages * int64(os.Getpagesize())
}
