package worker

import (
	"runtime"
	"runtime/debug"
	"syscall"
)

// PreferHugePages asks Linux to back the start of Go's heap with huge pages. In a virtual
// machine, touching that memory page by page takes up to a tenth of the time of a small instance.
func PreferHugePages() {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	_ = syscall.Madvise(make([]byte, 16<<20), syscall.MADV_HUGEPAGE) // it is only a hint
	runtime.GC()                                                     // the block is now free for what follows
}
