package headcount_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/headcount-adn/headcount"
)

func ExampleRun() {
	result, err := headcount.Run(context.Background(), headcount.Config{Nodes: 4, Adversary: "starve"})
	if err != nil {
		log.Fatal(err)
	}
	for _, verdict := range result.Verdicts {
		fmt.Println(verdict.Estimate, verdict.Reason)
	}
	fmt.Println(result.Outcome, result.Count, "in", result.Rounds, "rounds")
	// Output:
	// 2 too-much-energy
	// 3 too-much-energy
	// 4 accepted
	// counted 4 in 172 rounds
}

func ExampleConfig_Plan() {
	plan, err := headcount.Config{Nodes: 1000, Protocol: headcount.Incremental}.Plan()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Forecast.Rounds, "rounds")
	if refusal, ok := errors.AsType[*headcount.SettingError](plan.Refusal); ok {
		fmt.Println("refused for its", refusal.Setting)
	}
	// Output:
	// 2.4e10 rounds
	// refused for its protocol
}

func ExampleObserver() {
	leader := headcount.Observer{Round: func(r *headcount.Round) error {
		fmt.Printf("round %d: %.4f\n", r.Rounds, r.Leader.Energy.Units())
		return nil
	}}
	_, err := headcount.Run(context.Background(), headcount.Config{
		Nodes: 3, Adversary: "path", RewireEvery: new(0), MaxRounds: 3,
		Observers: []headcount.Observer{leader},
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// round 1: 0.2500
	// round 2: 0.4375
	// round 3: 0.5938
}
