package pipeline

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"pliable/datasets"
	"pliable/experiments/internal/job"
	"pliable/experiments/internal/suite"
)

// Settings say what the instances are and how they are solved. Each is named and written as the
// command's flag: {"k": "+2", "costs": "unit", "stop-after": "lp"}. [Flags] lists them. What is
// not set has the command's default. [Run] also takes lists such as "+1..+4", "draws" and "paired".
type Settings map[string]string

// A Flag describes a setting.
type Flag struct {
	Name, Help, Default string
	Choices             []string // if not nil, the only values allowed
	Examples            []string
	List                bool // a run takes a list of values
	OfInstance          bool // it helps to define the instance, and not just how that is solved
}

// Flags returns the settings, in the order of the command's help.
func Flags() (all []Flag) {
	for _, s := range job.Settings {
		if s.Flag != "" {
			all = append(all, Flag{
				Name: s.Flag, Help: s.Help, Default: s.Default, Choices: s.Choices, Examples: s.Suggest,
				List: s.Kind.IsList(), OfInstance: s.OfInstance,
			})
		}
	}
	return all
}

// Dataset returns the options with which [datasets.Load] makes the instance that these settings name.
func (s Settings) Dataset() (datasets.Options, error) {
	j, err := s.job("")
	return j.Options, err
}

func settingOf(flag string) (*job.Setting, error) {
	var known []string
	for i, s := range job.Settings {
		if s.Flag == "" {
			continue
		}
		if s.Flag == flag {
			return &job.Settings[i], nil
		}
		known = append(known, s.Flag)
	}
	return nil, fmt.Errorf("unknown flag: --%s; the settings are %s", flag, strings.Join(known, ", "))
}

// job returns the one that the settings describe for a source.
func (s Settings) job(source string) (job.Job, error) {
	j := job.New()
	j.Dataset, j.Source = datasets.Name(source), source
	for _, flag := range slices.Sorted(maps.Keys(s)) {
		setting, err := settingOf(flag)
		if err != nil {
			return j, err
		}
		if err := setting.Set(&j, s[flag]); err != nil {
			return j, err
		}
	}
	return j, nil
}

// forSuite returns the settings as a suite holds them.
func (s Settings) forSuite() (suite.Settings, error) {
	given := suite.Settings{}
	for _, flag := range slices.Sorted(maps.Keys(s)) {
		if err := giveSuite(given, flag, s[flag]); err != nil {
			return nil, err
		}
	}
	return given, nil
}

func giveSuite(given suite.Settings, flag, text string) error {
	switch flag {
	case "draws":
		draws, err := strconv.Atoi(text)
		if err != nil || draws < 1 {
			return errors.New("--draws must be at least 1")
		}
		given.SetDraws(draws)
		return nil
	case "paired":
		paired, err := strconv.ParseBool(text)
		if err != nil {
			return errors.New("--paired must be true or false")
		}
		given.SetPaired(paired)
		return nil
	}
	setting, err := settingOf(flag)
	switch {
	case err != nil:
		return err
	case setting.Kind == job.Array:
		given[setting.Key] = suite.Split(text)
	case setting.Kind != job.One || text != "":
		given[setting.Key] = text
	}
	return nil
}
