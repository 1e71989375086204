package runner

import (
	"cmp"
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

	"pliable/internal/files"
)

// A queue speaks to Slurm's commands about the job of one folder.
type queue struct {
	folder, name string
	options      []string // the user's, for sbatch
}

func newQueue(dir string, options []string) (*queue, error) {
	dir, err := filepath.Abs(dir)
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	return &queue{dir, "pliable-" + files.Hash(dir)[:10], options}, err
}

// option returns the last value that the user has given sbatch under a long or a short name, or else in a variable.
func (q *queue) option(long, short, variable string) string {
	value := os.Getenv(variable)
	for i, word := range q.options {
		name, own, joined := strings.Cut(word, "=")
		switch matches := name == long || name+"s" == long || word == short; {
		case matches && joined:
			value = own
		case matches && i+1 < len(q.options):
			value = q.options[i+1]
		case short != "" && strings.HasPrefix(word, short):
			value = word[len(short):]
		}
	}
	return value
}

func (q *queue) clusters() []string {
	if names := q.option("--clusters", "-M", "SBATCH_CLUSTERS"); names != "" {
		return []string{"--clusters=" + names}
	}
	return nil
}

// arguments yield to the user's memory, since sbatch refuses two kinds at once, and keep the user's throttle.
func (q *queue) arguments(log string, b batch) []string {
	const overhead = 256 // MiB, for the task's own process
	own := []string{"--cpus-per-task=1", "--output=" + log}
	usersMemory := cmp.Or(
		q.option("--mem", "", "SBATCH_MEM_PER_NODE"),
		q.option("--mem-per-cpu", "", "SBATCH_MEM_PER_CPU"),
		q.option("--mem-per-gpu", "", "SBATCH_MEM_PER_GPU"))
	if usersMemory == "" {
		own = append(own, fmt.Sprintf("--mem=%dM", int64(b.Limits.Memory)>>20+overhead))
	}
	array := fmt.Sprint("--array=0-", b.Tasks-1)
	if _, throttle, set := strings.Cut(q.option("--array", "-a", "SBATCH_ARRAY_INX"), "%"); set {
		array += "%" + throttle
	}
	return slices.Concat(own, q.options, []string{"--parsable", "--job-name=" + q.name, array})
}

// look reports whether the job is in the queue and, if none of its tasks runs, why not.
func (q *queue) look(ctx context.Context) (queued bool, reason string, err error) {
	args := append(q.clusters(), "--noheader", "--all", "--name="+q.name, "--format=%i %T %r")
	out, err := q.call(ctx, "", "squeue", args...)
	running := false
	for line := range strings.Lines(out) {
		id, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
		state, why, _ := strings.Cut(rest, " ")
		if id == "" || id == "CLUSTER:" {
			continue
		}
		queued = true
		running = running || state != "PENDING"
		if why != "None" {
			reason = why
		}
	}
	if running {
		reason = ""
	}
	return queued, reason, err
}

var arraySize = regexp.MustCompile(`(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

const defaultArraySize = 1001

// arrayLimit returns the most tasks of an array, or Slurm's default if the cluster does not say.
func (q *queue) arrayLimit(ctx context.Context) int {
	config, _ := q.call(ctx, "", "scontrol", append(q.clusters(), "show", "config")...)
	limit := 0
	for _, match := range arraySize.FindAllStringSubmatch(config, -1) {
		if size, _ := strconv.Atoi(match[1]); limit == 0 || size < limit {
			limit = size
		}
	}
	return cmp.Or(limit, defaultArraySize)
}

// call leaves out the variables by which users filter squeue and scancel.
func (*queue) call(ctx context.Context, input, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stdin = strings.NewReader(input)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "SQUEUE_") || strings.HasPrefix(v, "SCANCEL_")
	})
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("%s failed: %s", program, strings.TrimSpace(string(exit.Stderr)))
	}
	return strings.TrimSpace(string(out)), err
}
