package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"pliable/certificate"
	"pliable/experiments/pipeline"
	"pliable/family"
)

// serveCommand is the Python package's way in. The two are shipped together, so the requests may change freely.
func serveCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "serve",
		Short:  "Answer JSON requests on standard input, one a line, until that is closed",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			s := &server{notes: cmd.ErrOrStderr()}
			return s.serve(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout())
		},
	}
}

// A request names what to do, and has the fields that this needs.
type request struct {
	Do string

	Source, Name string
	Options      pipeline.Settings // by the flags of solve
	Algorithms   []string
	Certify      bool // the answer is to hold the whole certificate
	State        bool // it is to hold the instance

	Instance *certificate.Instance
	Links    []int
	Optimum  string // as a fraction, or empty if it is unknown

	Out string
}

// A server holds the instance that an algorithm of the user's is asking about.
type server struct {
	notes    io.Writer
	instance *family.Instance
	solver   pipeline.Solver // its child ends when this process does
}

// serve ends as soon as its input does, even in the middle of a request, so that it cannot outlive its client.
func (s *server) serve(ctx context.Context, in io.Reader, out io.Writer) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	requests := make(chan request)
	go func() {
		for lines := json.NewDecoder(in); ; {
			var r request
			if err := lines.Decode(&r); err != nil {
				stop(err)
				return
			}
			requests <- r
		}
	}()
	go func() {
		replies := json.NewEncoder(out)
		for r := range requests {
			if err := replies.Encode(s.reply(ctx, r)); err != nil {
				stop(err)
			}
		}
	}()
	<-ctx.Done()
	if err := context.Cause(ctx); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

func (s *server) reply(ctx context.Context, r request) map[string]any {
	answer, err := s.answer(ctx, r)
	if err != nil {
		return map[string]any{"error": err.Error()}
	}
	return map[string]any{"answer": answer}
}

func (s *server) answer(ctx context.Context, r request) (any, error) {
	switch r.Do {
	case "solve":
		return s.solve(ctx, r)
	case "sources":
		return sourcesOf(r.Source)
	case "rows":
		return rowsOfTable(r.Source, r.Name)
	case "draw":
		return nil, drawCertificate(r.Source, r.Out)
	case "open":
		return nil, s.open(r.Instance)
	case "cuts", "cores", "covers", "score":
		return s.ask(ctx, r)
	}
	return nil, fmt.Errorf("unknown request %q", r.Do)
}
