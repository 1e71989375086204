package worker

import (
	"bytes"
	"context"
	"errors"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"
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
	case "grow":
		hoard := bytes.Repeat([]byte{1}, 256<<20)
		time.Sleep(time.Hour)
		runtime.KeepAlive(hoard)
	}
	return "done", nil
}}

func TestMain(m *testing.M) {
	if len(os.Args) == 2 && os.Args[1] == Command {
		Serve(testTask)
	}
	m.Run()
}

func TestAWorkerOutlivesItsTasks(t *testing.T) {
	w := &Worker{Memory: 128 << 20}
	defer w.Close()
	for order, want := range map[string]string{"fail": "as asked", "crash": "crashed", "grow": ErrMemory.Error(), "hang": "deadline"} {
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
