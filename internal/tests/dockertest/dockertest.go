// Package dockertest builds the project's image for tests, on a machine that
// need not be able to pull one.
//
// Such tests are named TestContainer*, and run only if HEADCOUNT_TEST_DOCKER=1.
// Every function here skips the test otherwise. Once they are asked for, a
// missing Docker is a failure.
package dockertest

import (
	"bytes"
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// commandTimeout allows for a cold build on a busy machine.
const commandTimeout = 15 * time.Minute

// Require skips the test unless container tests are asked for.
func Require(t testing.TB) {
	t.Helper()
	if os.Getenv("HEADCOUNT_TEST_DOCKER") != "1" {
		t.Skip("set HEADCOUNT_TEST_DOCKER=1 to run the tests that need Docker")
	}
}

// Name returns a name for a container, network or Compose project that
// no other test uses.
func Name() string { return "headcount-test-" + strings.ToLower(rand.Text()[:10]) }

// Docker runs the docker command and returns its stdout, trimmed. It fails the
// test if the command does, and may be called from a cleanup.
func Docker(t testing.TB, args ...string) string {
	t.Helper()
	Require(t)
	return must(t, nil, "docker", args...)
}

// Root returns the folder that holds the Dockerfile.
func Root(t testing.TB) string {
	t.Helper()
	return filepath.Dir(must(t, nil, "go", "env", "GOMOD"))
}

// Start is "docker run --detach" with these arguments. It returns the id of
// the container, which is removed when the test ends.
func Start(t testing.TB, args ...string) string {
	t.Helper()
	id := Docker(t, append([]string{"create"}, args...)...)
	t.Cleanup(func() { Docker(t, "rm", "--force", "--volumes", id) })
	Docker(t, "start", id)
	return id
}

func must(t testing.TB, env []string, program string, args ...string) string {
	t.Helper()
	out, err := output(env, program, args...)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

// output runs a program with env added to the environment. Its context is not
// the test's, which has ended by the time of the cleanups.
func output(env []string, program string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), commandTimeout)
	defer cancel()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), &stderr
	out, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("%s %s: %w\n%s%s", program, strings.Join(args, " "), err, out, &stderr)
	}
	return strings.TrimSpace(string(out)), err
}
