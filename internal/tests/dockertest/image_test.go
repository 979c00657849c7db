package dockertest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestContainerImageCounts(t *testing.T) {
	out := Docker(t, "run", "--rm", "--read-only", "--network", "none", Image(t), "run", "--nodes", "5", "--json")
	if !strings.Contains(out, `"count":5`) {
		t.Errorf("the image printed %s, want a count of 5", out)
	}
}

func TestContainerImageHasCertificateAuthorities(t *testing.T) {
	container := Docker(t, "create", Image(t))
	t.Cleanup(func() { Docker(t, "rm", container) })
	if archive := Docker(t, "cp", container+":"+authorities, "-"); !strings.Contains(archive, "BEGIN CERTIFICATE") {
		t.Errorf("%s has no certificate", authorities)
	}
}

// Podman guesses no registry.
func TestTheBuildersNameHasItsRegistry(t *testing.T) {
	for _, name := range []string{"Dockerfile", "docker-compose.yml"} {
		text, err := os.ReadFile(filepath.Join("../../..", name))
		full := strings.Count(string(text), "docker.io/library/golang:")
		if err != nil || full == 0 || full != strings.Count(string(text), "golang:") {
			t.Errorf("%s does not name the builder in full (%v)", name, err)
		}
	}
}

func TestContainerRefusesWhatWouldBeKilled(t *testing.T) {
	capped := func(args ...string) string {
		_, err := output(nil, "docker", append([]string{"run", "--rm", "--network", "none", "--memory", "256m", "--memory-swap", "256m", Image(t)}, args...)...)
		if err == nil {
			t.Fatalf("%v succeeded", args)
		}
		return err.Error()
	}
	run := []string{"run", "--nodes", "150000", "--max-rounds", "5"}
	if got := capped(run...); !strings.Contains(got, "exit status 2") || !strings.Contains(got, "use --scheduler pool, which needs") {
		t.Errorf("the run is not refused with its remedy: %s", got)
	}
	if got := capped(append(run, "--scheduler", "pool")...); !strings.Contains(got, "exit status 3") {
		t.Errorf("the remedy does not reach its round limit: %s", got)
	}
}

func TestContainerEditKeepsTheDependencies(t *testing.T) {
	image, builderImage := build(t)
	edited := t.TempDir()
	must(t, nil, "cp", "-Rp", Root(t)+"/.", edited) // Docker takes a file with another mode for another file
	if err := os.WriteFile(filepath.Join(edited, "cmd/headcount/edit.go"), []byte("package main\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	name := Name()
	buildStage(t, edited, builderImage, "dependencies", name)
	t.Cleanup(func() { Docker(t, "image", "rm", name) })

	layers := func(image string) string {
		return Docker(t, "image", "inspect", "--format", `{{join .RootFS.Layers "\n"}}`, image)
	}
	if before, after := layers(image+"-build"), layers(name); !strings.HasPrefix(before, after) {
		t.Errorf("after an edit the dependencies have the layers\n%s\nwhich do not begin those of the build before it:\n%s", after, before)
	}
}
