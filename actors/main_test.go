package actors_test

import (
	"testing"

	"github.com/headcount-adn/headcount/internal/tests/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }
