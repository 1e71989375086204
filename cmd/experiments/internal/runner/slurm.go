package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"pliable/cmd/experiments/internal/suite"
	"pliable/cmd/experiments/internal/worker"
	"pliable/internal/store"
)

// TaskCommand is the hidden command that a task of the job array runs.
const TaskCommand = "slurm-task"

// A batch is the work of one job array. Task i does every Tasks-th item from i on.
type batch struct {
	Folder string
	Limits Limits
	Tasks  int
	Items  []suite.Item
}

// ServeTask does one task of the batch in a file.
func ServeTask(ctx context.Context, file string, task int) error {
	var b batch
	if err := store.ReadJSON(file, &b); err != nil {
		return err
	}
	w := &worker.Worker{Memory: int64(b.Limits.Memory)}
	defer w.Close()
	for i := task; i < len(b.Items); i += b.Tasks {
		if old := readRecord(b.Folder, b.Items[i].Key); old != nil && old.stands(b.Limits) {
			continue // the task was requeued
		}
		if _, err := (order{b.Items[i], b.Folder, b.Limits}).do(ctx, w); err != nil {
			return err
		}
	}
	return nil
}

// Slurm does the pending instances as a job array of at most Jobs tasks, and passes
// options on to sbatch. The job's name follows from the folder, so a later call
// finds a job that is still running, wherever this one was killed.
func (r *Run) Slurm(ctx context.Context, options []string) error {
	folder, err := filepath.Abs(r.Folder)
	if err == nil {
		folder, err = filepath.EvalSymlinks(folder)
	}
	if err != nil {
		return err
	}
	name := "pliable-" + store.Hash(folder)[:10]
	pending, err := r.resume()
	if err != nil || len(pending) == 0 {
		return err
	}
	if queued, err := isQueued(ctx, name); err != nil {
		return err
	} else if queued {
		r.Note("waiting for the job " + name + ", which is in the queue already")
		if pending, err = r.await(ctx, name, pending); err != nil || len(pending) == 0 {
			return err
		}
	}
	if err := r.submit(ctx, name, batch{folder, r.Limits, min(r.Jobs, len(pending), arrayLimit(ctx)), pending}, options); err != nil {
		return err
	}
	if pending, err = r.await(ctx, name, pending); err != nil || len(pending) == 0 {
		return err
	}
	return fmt.Errorf("%d instances are not done, as their tasks were cancelled or failed (see %s); repeat the command to do them",
		len(pending), filepath.Join(r.Folder, "state", "slurm-*.log"))
}

func (r *Run) submit(ctx context.Context, name string, b batch, options []string) error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	file := filepath.Join(b.Folder, "state", "slurm-batch")
	if err := store.WriteJSON(file, b); err != nil {
		return err
	}
	here, err := os.Getwd()
	if err != nil {
		return err
	}
	script := fmt.Sprintf("#!/bin/sh\n%s && exec %s \"$SLURM_ARRAY_TASK_ID\"\n", suite.ShellWords([]string{"cd", here}), suite.ShellWords([]string{program, TaskCommand, file}))
	const overhead = 256 // MiB, for the task's own process
	id, err := call(ctx, script, "sbatch", slices.Concat(
		[]string{"--cpus-per-task=1", "--output=" + filepath.Join(strings.ReplaceAll(filepath.Dir(file), "%", "%%"), "slurm-%A_%a.log")}, memoryOption(int64(b.Limits.Memory)>>20+overhead, options), options,
		[]string{"--parsable", "--job-name=" + name, fmt.Sprintf("--array=0-%d", b.Tasks-1)})...)
	if err == nil {
		r.Note(fmt.Sprintf("submitted job %s with %d tasks; it goes on if you interrupt this command, and scancel --name %s ends it", id, b.Tasks, name))
	}
	return err
}

// memoryOption yields to the user's, since sbatch refuses two kinds at once.
func memoryOption(mebibytes int64, options []string) []string {
	if slices.ContainsFunc(options, func(o string) bool { return strings.HasPrefix(o, "--mem") }) {
		return nil
	}
	return []string{fmt.Sprintf("--mem=%dM", mebibytes)}
}

// await collects records until the job has left the queue, and returns the items without one.
func (r *Run) await(ctx context.Context, name string, pending []suite.Item) ([]suite.Item, error) {
	const mostFailures = 10 // a busy controller drops a request now and then
	for pause, failures := time.Second/2, 0; ; pause = min(pause+pause/10, 30*time.Second) {
		queued, err := isQueued(ctx, name)
		if failures++; err == nil {
			failures = 0
		} else if failures == mostFailures {
			return nil, err
		}
		pending = slices.DeleteFunc(pending, func(item suite.Item) bool {
			done := readRecord(r.Folder, item.Key)
			if done == nil || !done.stands(r.Limits) {
				return false
			}
			r.keep(item.Key, done)
			return true
		})
		if err == nil && !queued {
			return pending, nil
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(pause):
		}
	}
}

func isQueued(ctx context.Context, name string) (bool, error) {
	out, err := call(ctx, "", "squeue", "--noheader", "--all", "--name="+name, "--format=%i")
	return out != "", err
}

// arrayLimit returns the most tasks of an array, or Slurm's default if the cluster does not say.
func arrayLimit(ctx context.Context) int {
	config, _ := call(ctx, "", "scontrol", "show", "config")
	limit := 0
	for _, match := range regexp.MustCompile(`(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`).FindAllStringSubmatch(config, -1) {
		if size, _ := strconv.Atoi(match[1]); limit == 0 || size < limit {
			limit = size
		}
	}
	if limit == 0 {
		return 1001
	}
	return limit
}

func call(ctx context.Context, input, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("%s failed: %s", program, strings.TrimSpace(string(exit.Stderr)))
	}
	return strings.TrimSpace(string(out)), err
}
