package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"pliable/internal/files/fetch"
	"pliable/internal/text/words"
)

func fetchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fetch " + strings.Join(fetch.Names(), "|") + "...",
		Short: "Download collections of real networks",
		Long: `Fetch downloads the networks of SNDlib or of the Internet Topology Zoo into your cache folder,
and checks each file's SHA-256. A suite, or --data, then names them as collection:NAME.
It honours HTTPS_PROXY, HTTP_PROXY and NO_PROXY. No other command uses the network.`,
		Example:   "  experiments fetch sndlib zoo\n  experiments run small-cuts-real",
		ValidArgs: fetch.Names(),
	}
	client := fetch.Client{Pause: time.Second}
	cmd.Flags().StringVar(&client.From, "from", fetch.Origin, "the server, or a mirror with the same paths")
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		if len(names) == 0 {
			return fmt.Errorf("fetch needs a collection: %s", strings.Join(fetch.Names(), ", "))
		}
		if err := client.Check(); err != nil {
			return fmt.Errorf("--from: %w", err)
		}
		var collections []*fetch.Collection
		for _, name := range names {
			c, err := fetch.Find(name)
			if err != nil {
				return err
			}
			collections = append(collections, c)
		}
		for _, c := range collections {
			if err := fetchOne(cmd, client, c); err != nil {
				return failure(err)
			}
		}
		return nil
	}
	return cmd
}

func fetchOne(cmd *cobra.Command, client fetch.Client, c *fetch.Collection) error {
	dir, err := c.Dir()
	if err != nil {
		return err
	}
	say(cmd.ErrOrStderr(), "fetching %s", c.Name)
	bar := newProgress(cmd, "bytes")
	client.Progress = bar.set
	client.Note = func(text string) { say(bar, "note: %s", words.Printable(text)) }
	err = client.Fetch(cmd.Context(), c)
	bar.end()
	if err != nil {
		return fmt.Errorf("%w; repeat the command to go on, or name a mirror with --from", err)
	}
	say(cmd.OutOrStdout(), "%s: %d networks are in %s.\n  Please credit: %s", c.Name, c.Networks, dir, c.Credit)
	return nil
}
