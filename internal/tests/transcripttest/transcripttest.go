// Package transcripttest tests a protocol against a text file that shows a count
// round by round, so that the file can be read beside the algorithm.
//
// A file has commands, each followed by a line of four dashes and what it prints.
// Lines that begin with # are comments.
//
//	start nodes=3 [delta=2] [tau=spectral] [c=2.33] [ids=(30, 10, 20)]
//	    Makes the machines. Node 0 is the leader. Each is told only what its
//	    protocol declares.
//	run [rounds=1] [links=(0-1, 1-2)]
//	    Runs so many rounds, and shows each. The links stay until others are given.
//	skip rounds=N [links=(0-1, 1-2)]
//	    Is like run, but shows only the verdicts and the last round.
//
// The protocol's invariants are checked in every round. To write what the
// commands print into the files, run the test with -update, and read the diff.
package transcripttest

import (
	"cmp"
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/cockroachdb/datadriven"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/cast"
	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/sequential"
	"github.com/headcount-adn/headcount/internal/tests/testkit"
	"github.com/headcount-adn/headcount/internal/transcript"
	"github.com/headcount-adn/headcount/protocol"
)

// Run holds a protocol to testdata/NAME.txt, in a subtest that has its name.
func Run[M protocol.Message](t *testing.T, d protocol.Definition[M]) {
	t.Helper()
	if testkit.Updating() {
		if err := flag.Set("rewrite", "true"); err != nil { // datadriven's word for it
			t.Fatal(err)
		}
	}
	t.Run(d.Name, func(t *testing.T) {
		s := &session[M]{definition: d}
		datadriven.RunTest(t, "testdata/"+d.Name+".txt", s.execute)
	})
}

// A session is the run that a file is telling of.
type session[M protocol.Message] struct {
	definition protocol.Definition[M]
	loop       *sequential.Loop[M]
	links      []string
	graph      []adversary.Link
	check      protocol.Check
	text       *transcript.Text
	verdicts   judge.VerdictFilter
	sent       []protocol.Message // in the latest round
}

// arguments lists what each command takes.
var arguments = map[string]string{"start": " nodes delta tau c ids ", "run": " rounds links ", "skip": " rounds links "}

func (s *session[M]) execute(t *testing.T, command *datadriven.TestData) string {
	if arguments[command.Cmd] == "" {
		command.Fatalf(t, "unknown command %q; use start, run or skip", command.Cmd)
	}
	for _, arg := range command.CmdArgs {
		if !strings.Contains(arguments[command.Cmd], " "+arg.Key+" ") {
			command.Fatalf(t, "%s does not take %q", command.Cmd, arg.Key)
		}
	}
	var out strings.Builder
	switch {
	case command.Cmd == "start":
		s.start(t, command)
		s.text.Out = &out
		_ = s.text.Start(s) // a strings.Builder cannot fail
	case s.loop == nil:
		command.Fatalf(t, "the first command must be start")
	default:
		rounds := 1
		command.MaybeScanArgs(t, "rounds", &rounds)
		if links, ok := command.Arg("links"); ok {
			s.links = links.Vals
		}
		for left := rounds - 1; left >= 0; left-- {
			if err := s.round(&out, command.Cmd == "run" || left == 0); err != nil {
				command.Fatalf(t, "%v", err)
			}
		}
	}
	return out.String()
}

func (s *session[M]) start(t *testing.T, command *datadriven.TestData) {
	scenario, tau := protocol.Scenario{Delta: 2, C: 2.33}, "spectral"
	command.ScanArgs(t, "nodes", &scenario.Nodes)
	command.MaybeScanArgs(t, "delta", &scenario.Delta)
	command.MaybeScanArgs(t, "c", &scenario.C)
	command.MaybeScanArgs(t, "tau", &tau)
	var err error
	if scenario.Tau, err = protocol.ParseTau(tau); err != nil {
		command.Fatalf(t, "tau: %v", err)
	}
	var ids []uint64
	if command.MaybeScanArgs(t, "ids", &ids); s.definition.Told.Has(protocol.ToldID) && len(ids) != scenario.Nodes {
		command.Fatalf(t, "give ids, one for each node")
	}

	*s = session[M]{definition: s.definition}
	s.loop = &sequential.Loop[M]{Picker: links.Picker{Adversary: adversary.Func(s.pick), Scenario: scenario}}
	s.loop.Scenario.RewireEvery = 1
	s.text = &transcript.Text{Subject: transcript.Subject{Traits: s.definition.Traits, Scenario: scenario}}
	build := s.definition.New
	if build == nil {
		build = s.definition.NewShared()
	}
	for node := range scenario.Nodes {
		knowledge := cast.Knowledge(&scenario, s.definition.Told, node)
		if s.definition.Told.Has(protocol.ToldID) {
			knowledge.ID = ids[node] // the seeded ones are too long to read
		}
		s.loop.Machines = append(s.loop.Machines, build(knowledge))
	}
	if s.definition.Invariants != nil {
		s.check = s.definition.Invariants(scenario)
	}
}

func (s *session[M]) pick(_ adversary.Round, g *adversary.Graph) error {
	for _, link := range s.links {
		var u, v int
		if _, err := fmt.Sscanf(link, "%d-%d", &u, &v); err != nil {
			return fmt.Errorf("the link %q is not of the form 0-1", link)
		}
		g.Link(u, v)
	}
	s.graph = g.Links()
	return nil
}

// round runs one round. It writes the leader's verdict even if the round is not shown.
func (s *session[M]) round(out *strings.Builder, shown bool) error {
	if s.loop.Halted == len(s.loop.Machines) {
		return fmt.Errorf("all nodes halted in round %d", s.loop.Rounds)
	}
	if err := s.loop.Begin(); err != nil {
		return err
	}
	s.sent = make([]protocol.Message, len(s.loop.Machines))
	for node := range s.sent {
		s.sent[node] = s.loop.Message(node)
		s.loop.StepNode(node, nil)
	}
	s.loop.End()

	number := s.loop.Rounds
	verdict := s.verdicts.Fresh(new(s.State(0)), number)
	s.text.Out, s.text.Rounds = out, []int{}
	if shown {
		s.text.Rounds = []int{int(number)}
	} else if verdict != nil {
		out.WriteString(transcript.Verdict(verdict))
	}
	if err := cmp.Or(s.text.Round(number, s.graph, verdict, s), s.text.Flush()); err != nil || s.check == nil {
		return err
	}
	return s.check(s.State)
}

// These three make a session a [transcript.Run].
func (s *session[M]) State(node int) protocol.State  { return s.loop.State(node) }
func (s *session[M]) HasHalted(node int) bool        { return s.loop.Message(node) == nil }
func (s *session[M]) Sent(node int) protocol.Message { return s.sent[node] }
