package dockertest

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/lockedfile"
)

// label marks the images that this package makes.
const label = "headcount-test=image"

// Image builds the Dockerfile and returns the name of the image. The image is
// kept, and builds take turns, so that of all the tests in all packages only
// the first compiles: the others find every step in Docker's cache.
func Image(t testing.TB) string {
	t.Helper()
	image, _ := build(t)
	return image
}

func build(t testing.TB) (image, builderImage string) {
	t.Helper()
	Docker(t, "version")
	cache := must(t, nil, "go", "env", "GOCACHE")
	unlock, err := lockedfile.MutexAt(filepath.Join(cache, "headcount-dockertest.lock")).Lock()
	if err != nil {
		t.Fatal(err)
	}
	defer unlock()

	root := Root(t)
	image, builderImage = fmt.Sprintf("headcount-test:%.6x", sha256.Sum256([]byte(root))), builder(t)
	// The stages that read the sources get names too, which keeps them from the
	// pruning of those that earlier sources left behind.
	for _, stage := range []struct{ name, target string }{{image + "-imports", "imports"}, {image + "-build", "build"}, {image, ""}} {
		buildStage(t, root, builderImage, stage.target, stage.name)
	}
	Docker(t, "image", "prune", "--force", "--filter", "label="+label)
	return image, builderImage
}

// buildStage builds the Dockerfile in a folder up to a stage, or all of it for "".
func buildStage(t testing.TB, folder, builderImage, stage, name string) {
	t.Helper()
	Docker(t, "build", "--force-rm", "--build-arg", "BUILDER="+builderImage, "--label", label, "--target", stage, "--tag", name, folder)
}
