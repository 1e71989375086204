//go:build !linux

package worker

// PreferHugePages does something on Linux only.
func PreferHugePages() {}
