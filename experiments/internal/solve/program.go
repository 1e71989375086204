package solve

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"

	"pliable/family"
	"pliable/internal/limits"
	"pliable/internal/text/words"
)

// A program is one run of a user's command, in the worker's process group.
type program struct {
	Order
	input    []byte
	outgrown bool
}

var errEndless = errors.New("its output is longer than any list of links")

// capped keeps the end of what it is given, and ends the program at a limit if it has a way to.
type capped struct {
	data []byte
	most int
	stop context.CancelCauseFunc
}

func (c *capped) Write(p []byte) (int, error) {
	c.data = append(c.data, p...)
	if len(c.data) <= c.most {
		return len(p), nil
	}
	c.data = slices.Delete(c.data, 0, len(c.data)-c.most)
	if c.stop != nil {
		c.stop(errEndless)
		return 0, errEndless
	}
	return len(p), nil
}

// What is kept of a program's output, in bytes, and how long it may hold its pipes open after it has ended.
const (
	outputForLink, outputBesides = 32, 1 << 20
	keptOfErrors                 = 2000
	lingering                    = 200 * time.Millisecond
)

func (p *program) cover(ctx context.Context, in *family.Instance) ([]int, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	out := &capped{most: outputBesides + outputForLink*len(in.Links), stop: stop}
	said := &capped{most: keptOfErrors}
	cmd := exec.CommandContext(ctx, p.Command[0], p.Command[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(p.input), out, said
	cmd.WaitDelay = lingering
	go func() {
		if limits.Watch(ctx, p.Memory, func() int64 { return limits.GroupResident(p.Memory) }) {
			stop(limits.ErrMemory)
		}
	}()
	err := cmd.Run()
	p.outgrown = errors.Is(context.Cause(ctx), limits.ErrMemory)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		lines := strings.Split(strings.TrimSpace(string(said.data)), "\n")
		last := words.Printable(strings.ToValidUTF8(lines[len(lines)-1], "?"))
		return nil, fmt.Errorf("the program failed (%w): %.200s", err, last)
	}
	links, err := ParseLinks(out.data)
	if err != nil {
		return nil, fmt.Errorf("its output is %w: %.60q", err, out.data)
	}
	return links, nil
}

// ParseLinks reads a JSON array of link numbers.
func ParseLinks(text []byte) ([]int, error) {
	var links []int
	if json.Unmarshal(text, &links) != nil || bytes.Contains(text, []byte("null")) {
		return nil, errors.New("not a JSON array of link numbers")
	}
	return links, nil
}
