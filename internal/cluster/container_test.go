package cluster_test

import (
	"crypto/rand"
	"encoding/json"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/tests/dockertest"
)

// One run loses three of its four workers in turn, each in another way.
func TestContainerWorkersAreKilledPausedAndDisconnected(t *testing.T) {
	image, network, token := dockertest.Image(t), dockertest.Name(), "HEADCOUNT_TOKEN="+rand.Text()
	dockertest.Docker(t, "network", "create", "--internal", network)
	t.Cleanup(func() { dockertest.Docker(t, "network", "rm", network) })
	start := func(args ...string) string {
		return dockertest.Start(t, append([]string{"--network", network, "--env", token, "--read-only", "--no-healthcheck"}, args...)...)
	}
	var workers, addresses []string
	for _, name := range []string{"killed", "paused", "disconnected", "survivor"} {
		address := name + ":7400"
		id := start("--network-alias", name, image, "worker", "--listen", ":7400", "--advertise", address)
		workers, addresses = append(workers, id), append(addresses, address)
	}
	for _, id := range workers {
		awaitOutput(t, id, "worker listening")
	}

	// The jitter makes the run last, and changes nothing else.
	coordinator := start(image, "run", "--nodes", "30", "--protocol", "adaptive", "--jitter", "8ms",
		"--workers", strings.Join(addresses, ","), "--worker-timeout", "3s", "--json", "--log-level", "info")
	awaitOutput(t, coordinator, "verdict")
	for i, command := range [][]string{{"kill"}, {"pause"}, {"network", "disconnect", network}} {
		dockertest.Docker(t, append(command, workers[i])...)
		awaitOutput(t, coordinator, `"worker": "`+addresses[i])
	}
	dockertest.Docker(t, "unpause", workers[1])
	dockertest.Docker(t, "wait", coordinator)

	var got struct {
		Outcome, Digest    string
		Rounds, Recoveries int64
	}
	printed := dockertest.Docker(t, "logs", coordinator)
	if err := json.Unmarshal([]byte(printed), &got); err != nil {
		t.Fatal(err)
	}
	want, err := headcount.Run(t.Context(), headcount.Config{Nodes: 30, Protocol: headcount.Adaptive, Seed: 1})
	if err != nil || got.Outcome != "counted" || got.Digest != want.Digest || got.Rounds != want.Rounds || got.Recoveries != 3 {
		t.Errorf("got %s\nwant the digest %s after %d rounds and 3 recoveries (%v)", printed, want.Digest, want.Rounds, err)
	}
	for _, id := range workers[1:3] {
		awaitOutput(t, id, "lost the coordinator")
	}
}

// awaitOutput waits for a container to print a phrase, on stdout or stderr.
func awaitOutput(t *testing.T, id, phrase string) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(100 * time.Millisecond) {
		output, err := exec.CommandContext(t.Context(), "docker", "logs", id).CombinedOutput()
		if strings.Contains(string(output), phrase) {
			return
		}
		if err != nil || time.Now().After(deadline) {
			t.Fatalf("the container did not print %q (%v):\n%s", phrase, err, output)
		}
	}
}
