package catalog

import (
	"sync"

	"github.com/headcount-adn/headcount/internal/script"
)

// A Script is a protocol that is not registered, but travels with the runs that use
// it. None of it is executed until Compile is called.
type Script struct {
	file    script.File
	compile func() (*Protocol, error)
}

// NewScript returns the script in a file.
func NewScript(file script.File) *Script {
	return &Script{file, sync.OnceValues(func() (*Protocol, error) {
		program, err := script.Compile(file)
		if err != nil {
			return nil, err
		}
		p := describe(program.Definition())
		p.Script = program
		return p, nil
	})}
}

// File returns the script's path and source.
func (s *Script) File() script.File { return s.file }

// Compile returns the protocol, or a [*script.Error]. Only the first call takes time.
func (s *Script) Compile() (*Protocol, error) {
	if s.compile == nil {
		return NewScript(s.file).Compile() // the zero value is an empty script
	}
	return s.compile()
}
