package dockertest

import (
	"slices"
	"testing"
)

// A Project is the repository's Compose file under a name of its own.
type Project struct {
	t       testing.TB
	command []string
	env     []string
}

// Compose returns a project that has nothing running yet, and is taken down
// when the test ends. The dashboard gets a free port, and there is no token
// unless env has one. It uses "docker compose", or else docker-compose.
func Compose(t testing.TB, env ...string) *Project {
	t.Helper()
	_, builderImage := build(t)
	p := newProject(t, append([]string{"BUILDER=" + builderImage}, env...))
	t.Cleanup(func() { p.Run("--profile", "cluster", "--profile", "stress", "down", "--rmi", "local") })
	return p
}

// Config returns the Compose file as Compose reads it with env. It builds nothing.
func Config(t testing.TB, env ...string) string {
	t.Helper()
	Require(t)
	return newProject(t, env).Run("config")
}

func newProject(t testing.TB, env []string) *Project {
	t.Helper()
	command := []string{"docker", "compose"}
	if _, err := output(nil, "docker", "compose", "version"); err != nil {
		command = []string{"docker-compose"}
	}
	return &Project{
		t: t, command: append(command, "--file", Root(t)+"/docker-compose.yml", "--project-name", Name()),
		env: append([]string{"BUILDER=", "HEADCOUNT_PORT=0", "HEADCOUNT_TOKEN=", "COMPOSE_PROFILES="}, env...),
	}
}

// Run runs a Compose command and returns its stdout, trimmed. It fails the test
// if the command does.
func (p *Project) Run(args ...string) string {
	p.t.Helper()
	return must(p.t, p.env, p.command[0], slices.Concat(p.command[1:], args)...)
}
