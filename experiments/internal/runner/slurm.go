package runner

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"pliable/experiments/internal/folder"
	"pliable/experiments/internal/rival"
	"pliable/experiments/internal/suite"
	"pliable/experiments/internal/worker"
	"pliable/internal/files"
	"pliable/internal/files/store"
	"pliable/internal/text/words"
)

// TaskCommand is the first argument of a task of the job array, which runs this same program.
const TaskCommand = "slurm-task"

// hiddenFor is how long a network file system may hide a file that another machine has written.
const hiddenFor = 70 * time.Second

// A batch is the work of one job array. Task i does every Tasks-th instance from i on, under all its rules for ties.
// The users' commands are not in it, but in the job's script.
type batch struct {
	Folder string
	Limits folder.Limits
	Tasks  int
	Items  []suite.Item

	Fingerprints map[string]string // see field
}

// ServeTask does one task of a batch, given the arguments after [TaskCommand]:
// --algorithm NAME=COMMAND for each of the user's programs, the batch's file, and the task's number.
func ServeTask(ctx context.Context, args []string) error {
	var programs []string
	for len(args) > 2 && args[0] == "--algorithm" {
		programs, args = append(programs, args[1]), args[2:]
	}
	if len(args) != 2 {
		return fmt.Errorf("%s needs a file and a number", TaskCommand)
	}
	var b batch
	task, badTask := strconv.ParseUint(args[1], 10, 31)
	rivals, badRival := rival.Parse(programs)
	if err := cmp.Or(badTask, badRival, files.ReadJSON(args[0], &b)); err != nil {
		return err
	}
	w := &worker.Worker{Memory: int64(b.Limits.Memory)}
	defer w.Close()
	state := folder.ReadTaskState(b.Folder)
	for i, group := range byInstance(b.Items, b.Folder, b.Limits) {
		if i%b.Tasks != int(task) {
			continue
		}
		for _, o := range group {
			if err := o.do(ctx, w, state, field{rivals: rivals, fingerprints: b.Fingerprints}); err != nil {
				return err
			}
		}
	}
	return nil
}

// Cancel ends the job that was submitted for a folder, if there is one, so that it writes no more.
func Cancel(ctx context.Context, dir string, options []string, note func(string)) error {
	if _, err := exec.LookPath("squeue"); err != nil || !store.Holds(dir, "state/slurm-batch") {
		return nil //nolint:nilerr // without Slurm there is no job
	}
	q, err := newQueue(dir, options)
	if err != nil {
		return err
	}
	queued, _, err := q.look(ctx)
	if err != nil || !queued {
		return err
	}
	note("cancelling the job " + q.name + ", whose results are to be discarded")
	if _, err := q.call(ctx, "", "scancel", append(q.clusters(), "--name="+q.name)...); err != nil {
		return err
	}
	for queued && err == nil {
		if err := pause(ctx, firstWait); err != nil {
			return err
		}
		queued, _, err = q.look(ctx)
	}
	return err
}

// Slurm does the pending instances as a job array of at most Jobs tasks, and passes
// options on to sbatch. The job's name follows from the folder, so a later call finds
// a job that is still running, wherever this one was killed.
func (r *Run) Slurm(ctx context.Context, options []string) error {
	q, err := newQueue(r.Folder, options)
	if err != nil {
		return err
	}
	pending, err := r.resume()
	defer r.state.Abandon()
	if err != nil || len(pending) == 0 {
		return err
	}
	entry := r.Provenance
	instances := len(byInstance(pending, r.Folder, r.Limits))
	entry.Jobs, entry.Pending = min(r.Jobs, instances, q.arrayLimit(ctx)), len(pending)
	return r.recorded(entry, func() error { return r.onQueue(ctx, q, pending, entry.Jobs) })
}

// onQueue waits for the job that is in the queue, if there is one, and submits what is pending then.
func (r *Run) onQueue(ctx context.Context, q *queue, pending []suite.Item, tasks int) error {
	queued, _, err := q.look(ctx)
	if err != nil {
		return err
	}
	if queued { // a new job skips what this one has done
		r.Note("waiting for the job " + q.name + ", which is in the queue already")
		pending, err = r.await(ctx, q, pending, 0)
		if err != nil || len(pending) == 0 {
			return err
		}
	}
	b := batch{
		Folder: q.folder, Limits: r.Limits, Tasks: tasks, Items: pending,
		Fingerprints: r.field().fingerprints,
	}
	if err := r.submit(ctx, q, b); err != nil {
		return err
	}
	pending, err = r.await(ctx, q, pending, hiddenFor)
	if err != nil || len(pending) == 0 {
		return err
	}
	return fmt.Errorf("%d instances are not done, as their tasks were cancelled or failed (see %s); "+
		"repeat the command to do them", len(pending), filepath.Join(r.Folder, "state", "slurm-*.log"))
}

func (r *Run) submit(ctx context.Context, q *queue, b batch) error {
	program, noProgram := os.Executable()
	here, noFolder := os.Getwd()
	state := filepath.Join(b.Folder, "state")
	file := filepath.Join(state, "slurm-batch")
	if err := cmp.Or(noProgram, noFolder, files.WriteJSON(file, b)); err != nil {
		return err
	}
	task := []string{program, TaskCommand}
	for _, own := range r.Rivals {
		if len(own.Command) > 0 {
			task = append(task, "--algorithm", own.Name+"="+words.Shell(own.Command))
		}
	}
	script := "#!/bin/sh\n"
	log := filepath.Join(strings.ReplaceAll(state, "%", "%%"), "slurm-%A_%a.log")
	if strings.Contains(state, `\`) { // sbatch would drop it from the path
		log = os.DevNull
		script += "exec >" + words.Shell([]string{state}) +
			`/slurm-"$SLURM_ARRAY_JOB_ID"_"$SLURM_ARRAY_TASK_ID".log 2>&1` + "\n"
	}
	script += fmt.Sprintf("%s && exec %s \"$SLURM_ARRAY_TASK_ID\"\n",
		words.Shell([]string{"cd", here}), words.Shell(append(task, file)))
	answer, err := q.call(ctx, script, "sbatch", q.arguments(log, b)...)
	if err != nil {
		return err
	}
	id, _, _ := strings.Cut(answer, ";") // the cluster's name may follow
	r.Note(fmt.Sprintf("submitted job %s with %d tasks; it goes on if you interrupt this command, and %s ends it",
		id, b.Tasks, strings.Join(append([]string{"scancel", "--name", q.name}, q.clusters()...), " ")))
	return nil
}

// The pause between two looks at the queue grows by a tenth each time, so that a long job spares the controller.
const firstWait, longestWait = time.Second / 2, 30 * time.Second

// await collects records until the job has left the queue, and for so long after
// that as some are missing. It returns the items without theirs.
func (r *Run) await(ctx context.Context, q *queue, pending []suite.Item, after time.Duration) ([]suite.Item, error) {
	const mostFailures = 10 // a busy controller drops a request now and then
	collect := func() {
		r.state.FindFiles()
		pending = slices.DeleteFunc(pending, func(item suite.Item) bool { return r.collect(item, true) })
	}
	failures, told := 0, ""
	for wait := firstWait; ; wait = min(wait+wait/10, longestWait) {
		queued, reason, err := q.look(ctx)
		collect()
		if err == nil && !queued {
			break
		}
		failures++
		if err == nil {
			failures = 0
		}
		if failures == mostFailures {
			return nil, err
		}
		if reason != "" && reason != told {
			told = reason
			r.Note("the job is pending, for the reason " + reason)
		}
		if err := pause(ctx, wait); err != nil {
			return nil, err
		}
	}
	if len(pending) > 0 && after > 0 {
		r.Note(fmt.Sprintf("the job has ended, and %d instances are missing; "+
			"a network file system may hide new files, so looking for %.0f s more", len(pending), after.Seconds()))
	}
	for ended := time.Now(); len(pending) > 0 && time.Since(ended) < after; collect() {
		if err := pause(ctx, time.Second); err != nil {
			return nil, err
		}
	}
	return pending, nil
}

func pause(ctx context.Context, length time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(length):
	}
	return ctx.Err()
}
