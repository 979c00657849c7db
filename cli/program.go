package cli

import (
	"os"
	"runtime/debug"
	"strings"

	"github.com/headcount-adn/headcount/internal/settings"
)

const stockProgram = "github.com/headcount-adn/headcount/cmd/headcount"

// nameProgram makes the commands that are printed begin with a user's own
// program, since headcount itself would lack its definitions.
func nameProgram() {
	build, ok := debug.ReadBuildInfo()
	if !ok || build.Path == stockProgram || strings.HasSuffix(build.Path, ".test") {
		return
	}
	settings.Program = settings.Quote(os.Args[:1])
	// What go run builds is temporary, so the command builds it again.
	folder, inModule := strings.CutPrefix(build.Path, build.Main.Path)
	if inModule && build.Main.Path != "" && strings.Contains(os.Args[0], "go-build") {
		settings.Program = settings.Quote([]string{"go", "run", "." + folder})
	}
}
