package limits

import (
	"os"
	"runtime/debug"
	"syscall"
	"time"
)

// A Usage is what this process has taken since some moment.
type Usage struct {
	CPU  time.Duration // of all its threads, in the program and in the kernel
	Peak int64         // the most resident bytes, or 0 without Linux's /proc
}

// leftOver is the most memory that earlier work may leave in a measure of the peak. Giving memory
// back takes longer than a small instance does, so it is not done every time.
const leftOver = 96 << 20

// Measure starts a measurement. The function that it returns gives the usage so far.
func Measure() func() Usage {
	if Resident() > leftOver {
		debug.FreeOSMemory()
	}
	const resetPeak = "5" // see proc(5)
	_, noPeak := ownReset().WriteString(resetPeak)
	start := cpuTime()
	return func() Usage {
		u := Usage{CPU: cpuTime() - start}
		if noPeak == nil {
			u.Peak = sizeIn(ownStatus.read(), "VmHWM")
		}
		return u
	}
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it cannot fail for the caller itself
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// Processor returns the name of this machine's, or "" if the system does not say.
func Processor() string {
	text, _ := os.ReadFile("/proc/cpuinfo")
	return fieldIn(string(text), "model name")
}
