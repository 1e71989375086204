package limits

import (
	"runtime"
	"syscall"
)

// preferHugePages asks Linux to back the start of Go's heap with huge pages. In a virtual
// machine, touching that memory page by page takes up to a tenth of a small instance's time.
func preferHugePages() {
	_ = syscall.Madvise(make([]byte, 48<<20), syscall.MADV_HUGEPAGE) // it is only a hint
	runtime.GC()                                                     // the block is now free for what follows
}
