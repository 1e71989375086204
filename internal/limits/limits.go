// Package limits has the limits on time and memory: how users write them, and how they are kept.
package limits

import (
	"errors"
	"time"
)

// The default limits, for one instance.
const (
	DefaultTime   = Duration(time.Minute)
	DefaultMemory = Size(4 << 30)
)

// ErrMemory reports that a task outgrew its memory limit.
var ErrMemory = errors.New("the memory limit was reached")
