package worker

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"time"

	"pliable/internal/limits"
)

var testTask = Task[string, string]{Name: "test", Do: func(order string, report func(string)) (string, error) {
	report("begun")
	switch order {
	case "fail":
		return "", errors.New("as asked")
	case "crash":
		panic("as asked")
	case "hang":
		time.Sleep(time.Hour)
	case "fork": // the children of a shell share its pages
		return measureForks()
	case "grow":
		hoard := bytes.Repeat([]byte{1}, 256<<20)
		time.Sleep(time.Hour)
		runtime.KeepAlive(hoard)
	}
	return "done", nil
}}

func TestMain(m *testing.M) {
	if IsChild() {
		Serve(testTask)
	}
	m.Run()
}

func TestAWorkerOutlivesItsTasks(t *testing.T) {
	w := &Worker{Memory: 128 << 20}
	defer w.Close()
	for order, want := range map[string]string{
		"fail": "as asked", "crash": "crashed", "grow": limits.ErrMemory.Error(), "hang": "deadline",
	} {
		limit := time.Minute
		if order == "hang" {
			limit = 100 * time.Millisecond
		}
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		last, err := testTask.Call(ctx, w, order, "begun")
		if cancel(); last != "begun" || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %q and %v", order, last, err)
		}
		if last, err := testTask.Call(t.Context(), w, "work", ""); last != "done" || err != nil {
			t.Errorf("after %s, the next task gives %q and %v", order, last, err)
		}
	}
}

// measureForks returns the memory of a shell of some 8 MiB with 20 children: summed roughly, and exactly.
func measureForks() (string, error) {
	const script = `a=$(printf %08000000d 0); for i in $(seq 20); do (read -r b <&3; true) & done 3<&0; echo; wait`
	shell := exec.Command("sh", "-c", script)
	_, noInput := shell.StdinPipe() // it stays open, so the children wait
	ready, noOutput := shell.StdoutPipe()
	if err := errors.Join(noInput, noOutput, shell.Start()); err != nil {
		return "", err
	}
	_, err := ready.Read(make([]byte, 1))
	return fmt.Sprint(limits.GroupResident(1<<50), limits.GroupResident(0)), err
}

func TestSharedPagesCountOnce(t *testing.T) {
	if _, err := os.Stat("/proc/self/smaps_rollup"); err != nil {
		t.Skip(err)
	}
	w := &Worker{}
	defer w.Close()
	answer, err := testTask.Call(t.Context(), w, "fork", "")
	var rough, exact int64
	if _, unread := fmt.Sscan(answer, &rough, &exact); err != nil || unread != nil || exact < 8e6 || 4*exact > rough {
		t.Errorf("got %s and %v", answer, err)
	}
}
