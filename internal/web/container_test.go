package web

import (
	"crypto/rand"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/tests/dockertest"
)

func inspectContainer(t *testing.T, object, template string) string {
	t.Helper()
	return dockertest.Docker(t, "inspect", "--format", template, object)
}

// healthyDashboard waits for the image's own health check.
func healthyDashboard(t *testing.T, project *dockertest.Project) (s *site, container string) {
	t.Helper()
	container = project.Run("ps", "--quiet", "dashboard")
	eventually(t, "the dashboard is healthy", func() bool { return inspectContainer(t, container, "{{.State.Health.Status}}") == "healthy" })
	address := dockertest.Docker(t, "port", container, "8080")
	if !strings.HasPrefix(address, "127.0.0.1:") || strings.Contains(address, "\n") {
		t.Fatalf("the dashboard is published at %q, want loopback alone", address)
	}
	return siteAt(t, address), container
}

func TestContainerDemo(t *testing.T) {
	project := dockertest.Compose(t)
	project.Run("up", "--build", "--detach")
	s, container := healthyDashboard(t, project)
	if all := project.Run("ps", "--quiet"); all != container {
		t.Errorf("the demo has the containers %q, want the dashboard alone", all)
	}
	if got := inspectContainer(t, container, "{{.Config.User}} {{.HostConfig.ReadonlyRootfs}} {{.HostConfig.CapDrop}}"); got != "65532:65532 true [ALL]" {
		t.Errorf("the user, read-only root and dropped capabilities are %s", got)
	}

	if log := project.Run("logs", "dashboard"); !strings.Contains(log, "the dashboard is") || strings.Contains(log, "worker") {
		t.Errorf("the demo opens with %q, want its address and no word of workers", log)
	}

	s.expect(http.StatusOK, "<canvas", "GET /", "")
	s.expect(http.StatusOK, `"scripts":true`, "GET /api/options", "")
	v := s.start(`{"nodes": 8}`)
	if f := v.matches(headcount.Config{Nodes: 8, Seed: 1}); f.Result.Count != 8 || len(v.Workers) > 0 {
		t.Errorf("counted %d on the workers %q", f.Result.Count, v.Workers)
	}

	// Had it to be killed, the exit code would be 137.
	stream := s.open("GET "+s.start(waiting).path+"/events", "")
	defer stream.Body.Close() //nolint:errcheck // the server has closed it
	project.Run("stop")
	if code := inspectContainer(t, container, "{{.State.ExitCode}}"); code != "0" {
		t.Errorf("SIGTERM gave the exit code %s", code)
	}

	project.Run("build", "stress")
	ladder := project.Run("run", "--rm", "-T", "stress", "--nodes", "200", "--rounds", "10", "--json")
	if rungs := decode[struct{ Rungs []struct{ Rounds int } }](t, ladder).Rungs; len(rungs) != 2 || rungs[1].Rounds != 10 {
		t.Errorf("stress printed %s, want 10 rounds under each scheduler", ladder)
	}
}

func TestContainerClusterProfile(t *testing.T) {
	project := dockertest.Compose(t, "HEADCOUNT_TOKEN="+rand.Text())
	project.Run("--profile", "cluster", "up", "--build", "--detach")
	s, _ := healthyDashboard(t, project)

	worker := project.Run("--profile", "cluster", "ps", "--quiet", "worker2")
	network := inspectContainer(t, worker, "{{range .NetworkSettings.Networks}}{{.NetworkID}}{{end}}")
	if ports := dockertest.Docker(t, "port", worker); ports != "" || inspectContainer(t, network, "{{.Internal}}") != "true" {
		t.Errorf("a worker publishes %q, or its network is not internal", ports)
	}
	s.survives(func() { project.Run("stop", "worker2") })
}

// The other tests name a builder, and a user does not.
func TestContainerBuilderHasTheDockerfilesDefault(t *testing.T) {
	config := dockertest.Config(t)
	dockerfile, err := os.ReadFile(filepath.Join(dockertest.Root(t), "Dockerfile"))
	if err != nil {
		t.Fatal(err)
	}
	_, rest, _ := strings.Cut(config, "BUILDER: ")
	if builder, _, _ := strings.Cut(rest, "\n"); !strings.Contains(string(dockerfile), "ARG BUILDER="+builder+"\n") {
		t.Errorf("Compose builds with %q, which is not the Dockerfile's default", builder)
	}
}

func TestContainerNamesThePublishedPort(t *testing.T) {
	if config := dockertest.Config(t, "HEADCOUNT_PORT=9123"); !strings.Contains(config, "--public-url=http://127.0.0.1:9123/") {
		t.Errorf("the dashboard is not told its port:\n%s", config)
	}
}
