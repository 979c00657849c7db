package headcount

import (
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/script"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// A Script is a protocol written in Starlark, for [Config.Script]. docs/scripts.md
// describes the language. It is not registered, so only the runs that are given it
// know of it. None of it is executed until it is planned or asked for its Traits, and
// it is compiled only once. It is safe for concurrent use.
type Script catalog.Script

// A ScriptError is a mistake in a script. Planning returns one for what can be seen
// before the run, and the error of a run that a script has failed wraps one:
//
//	File    string    // the script's path
//	Line    int       // from 1, or 0 if no line is to blame
//	Node    int       // -1 before the run
//	Round   int64     // from 1, or 0 before the first
//	Problem string    // what is wrong, and what to write
//	Printed []string  // what the call that failed had printed
type ScriptError = script.Error

// NewScript returns the script that has this source. The path gives it its name, and
// is repeated in errors and commands, but no file is read.
func NewScript(path, source string) *Script {
	return (*Script)(catalog.NewScript(script.File{Name: path, Source: source}))
}

// ReadScript reads the script in a file. If there is no such file, path may be the
// name of one of [ExampleScripts].
func ReadScript(path string) (*Script, error) {
	file, err := script.Read(path)
	if err != nil {
		return nil, err
	}
	return NewScript(file.Name, file.Source), nil
}

// ExampleScripts returns the scripts that are built in, in alphabetical order.
func ExampleScripts() (examples []*Script) {
	for _, name := range script.Examples() {
		file, _ := script.Example(name)
		examples = append(examples, NewScript(file.Name, file.Source))
	}
	return examples
}

// Name returns the name of the protocol, such as "names.star". It is that of the
// file, without the folder and without characters that would need quoting.
func (s *Script) Name() string { return s.file().Protocol() }

// Path returns the path that the script was made with.
func (s *Script) Path() string { return s.file().Name }

// Source returns the text of the script.
func (s *Script) Source() string { return s.file().Source }

// Traits compiles the script and runs its top level, to learn what it declares. Its
// error is a [*ScriptError].
func (s *Script) Traits() (protocol.Traits, error) {
	p, err := (*catalog.Script)(s).Compile()
	if err != nil {
		return protocol.Traits{}, err
	}
	return p.Traits, nil
}

func (s *Script) file() script.File { return (*catalog.Script)(s).File() }

// scriptProtocol returns the protocol of a Config that has a script.
func (c Config) scriptProtocol() (*catalog.Protocol, error) {
	if c.Protocol != "" && c.Protocol != c.Script.Name() && c.Protocol != c.Script.Path() {
		return nil, settings.Refuse("protocol", "is %.40q, but a script is given too", c.Protocol).
			Advise("leave out one of the two")
	}
	return (*catalog.Script)(c.Script).Compile()
}
