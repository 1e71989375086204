package certificate

import "fmt"

// A check that fails ends the whole verification, by a panic that [attempt] turns into an error.
// So no caller can forget an error. Each refusal is an if statement that calls refuse or exceeded,
// and each function that exists to refuse has a name that starts with "check". `make mutants`
// relies on both, to switch them off one at a time.

// An abort carries the error out of the checker.
type abort struct {
	error
	refusal bool // the certificate is false, and not merely too expensive to check
}

func refuse(format string, args ...any) {
	panic(abort{error: fmt.Errorf(format, args...), refusal: true})
}

func stop(err error) { panic(abort{error: err}) }

// attempt runs checks, and returns the error that ended them.
func attempt(checks func()) (err error) {
	defer func() {
		caught := recover()
		if ended, ok := caught.(abort); ok {
			err = ended.error
		} else if caught != nil {
			panic(caught)
		}
	}()
	checks()
	return nil
}

// about runs checks, and puts their subject in front of a refusal.
func about(subject func() string, checks func()) {
	defer func() {
		caught := recover()
		if ended, ok := caught.(abort); ok && ended.refusal {
			ended.error = fmt.Errorf("%s: %w", subject(), ended.error)
			caught = ended
		}
		if caught != nil {
			panic(caught)
		}
	}()
	checks()
}

// brief keeps a message short.
func brief(s []int) string {
	const shown = 20
	if len(s) > shown {
		return fmt.Sprintf("%v and %d more", s[:shown], len(s)-shown)
	}
	return fmt.Sprint(s)
}
