package store

import (
	"regexp"
	"sync"
)

// lazily compiles a pattern when it is first used, which keeps that out of the start of every command.
func lazily(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
