package limits

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// Poll is the time between two looks at the memory in use.
const Poll = 10 * time.Millisecond

// A process can fill some 20 MiB in that time, so close to a limit it is watched more often.
const closePoll = time.Millisecond

// closeToLimit is the room, in bytes, below which closePoll applies.
const closeToLimit = 64 << 20

// farLimit is one that no process is close to when it starts a task.
const farLimit = 1 << 30

// ballast counts as live memory, so that a small instance needs no collection. It is never touched, and so takes no room.
var ballast []byte

// TuneMemory readies a process for solving. It collects garbage half as often, which the memory limit keeps in bounds.
func TuneMemory() {
	debug.SetGCPercent(-1)
	ballast = make([]byte, 12<<20)
	preferHugePages()
	runtime.KeepAlive(ballast)
	debug.SetGCPercent(200)
}

// HeapShare returns how much of a memory limit Go's heap may take. The rest is for CLP.
func HeapShare(limit int64) int64 { return limit / 4 * 3 }

// Watch waits until measure passes a limit or ctx ends, and reports whether it has passed.
func Watch(ctx context.Context, limit int64, measure func() int64) bool {
	const idleFactor = 20 // measuring takes at most about a twentieth of the time
	pause := closePoll
	if limit > farLimit {
		pause = Poll
	}
	for {
		select {
		case <-ctx.Done():
			return false
		case <-time.After(pause):
		}
		start := time.Now()
		room := limit - measure()
		switch {
		case room < 0:
			return true
		case room < closeToLimit:
			pause = max(closePoll, min(Poll, idleFactor*time.Since(start)), time.Since(start))
		default:
			pause = max(Poll, idleFactor*time.Since(start))
		}
	}
}

// Resident returns the bytes in use; without /proc, as on macOS, the most so far.
func Resident() int64 {
	if bytes := residentIn(ownPages.read()); bytes > 0 {
		return bytes
	}
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it cannot fail for the caller itself
	return usage.Maxrss
}

// ResidentOf returns the bytes that another process uses, or 0 without /proc.
func ResidentOf(pid int) int64 { return residentOf(strconv.Itoa(pid)) }

// SeesOthers reports whether [GroupResident] works on this system.
func SeesOthers() bool { return residentOf("self") > 0 }

// GroupResident returns the bytes that the other processes of this one's group use, or 0 without /proc.
// A page that several of them share counts once. That is expensive to find out, so
// a sum that is within the limit with shared pages counted for each is returned as it is.
func GroupResident(limit int64) int64 {
	var group []string
	processes, _ := os.ReadDir("/proc")
	for _, p := range processes {
		pid, _ := strconv.Atoi(p.Name())
		if pid <= 0 || pid == os.Getpid() {
			continue
		}
		if id, err := syscall.Getpgid(pid); err == nil && id == syscall.Getpgrp() {
			group = append(group, p.Name())
		}
	}
	sum := func(measure func(process string) int64) (bytes int64) {
		for _, process := range group {
			bytes += measure(process)
		}
		return bytes
	}
	if rough := sum(residentOf); rough <= limit {
		return rough
	}
	// Shares that are read while a program forks or ends its children add up to too much, so ask twice.
	return min(sum(shareOf), sum(shareOf))
}

func residentOf(process string) int64 {
	data, _ := os.ReadFile("/proc/" + process + "/statm") // it may have ended
	return residentIn(string(data))
}

func residentIn(statm string) int64 {
	_, rest, _ := strings.Cut(statm, " ")
	second, _, _ := strings.Cut(rest, " ")
	pages, _ := strconv.ParseInt(second, 10, 64)
	return pages * int64(os.Getpagesize())
}

// shareOf returns a process's resident bytes, with each page divided among those that share it.
func shareOf(process string) int64 {
	data, _ := os.ReadFile("/proc/" + process + "/smaps_rollup") // Linux has it from 4.14
	if share := sizeIn(string(data), "Pss"); share > 0 {
		return share
	}
	return residentOf(process)
}
