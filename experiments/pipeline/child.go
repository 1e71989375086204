package pipeline

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"pliable/experiments/internal/hunt"
	"pliable/experiments/internal/runner"
	"pliable/experiments/internal/solve"
	"pliable/experiments/internal/worker"
	"pliable/internal/text/words"
)

// init takes over a process that this package has started, and does not return then.
func init() {
	switch {
	case worker.IsChild():
		go worker.Serve(append(hunt.Tasks, runner.Task, solve.Task, solve.SingleTask)...)
	case len(os.Args) > 1 && os.Args[1] == runner.TaskCommand:
		go serveSlurmTask(os.Args[2:])
	default:
		return
	}
	select {} // the work has a goroutine of its own, since this one is tied to the main thread
}

func serveSlurmTask(args []string) {
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	if err := runner.ServeTask(ctx, args); err != nil {
		words.Say(os.Stderr, "%s: %v", runner.TaskCommand, err)
		os.Exit(1)
	}
	os.Exit(0)
}
