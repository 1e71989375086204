package main

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// progress is a bar on a terminal, and a line now and then in a log.
type progress struct {
	lock sync.Mutex
	out  io.Writer
	what string
	bar  *progressbar.ProgressBar
	last time.Time
}

func newProgress(cmd *cobra.Command, what string) *progress {
	p := &progress{out: cmd.ErrOrStderr(), what: what, last: time.Now()}
	if file, ok := p.out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.bar = progressbar.NewOptions(1, progressbar.OptionSetWriter(file), progressbar.OptionSetDescription(what),
			progressbar.OptionShowCount(), progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	}
	return p
}

func (p *progress) set(done, total int) {
	p.lock.Lock()
	defer p.lock.Unlock()
	switch {
	case p.bar != nil && total > 0:
		if p.bar.GetMax() != total {
			p.bar.ChangeMax(total)
		}
		_ = p.bar.Set(done)
	case p.bar == nil && time.Since(p.last) > 5*time.Second:
		p.last = time.Now()
		say(p.out, "%d of %d %s", done, total, p.what)
	}
}

// Write prints a line above the bar.
func (p *progress) Write(line []byte) (int, error) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.end()
	return p.out.Write(line)
}

func (p *progress) end() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
