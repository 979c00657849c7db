package main

func Example() {
	main()
	// Output:
	// random: the last node heard in round 5
	// ring: the last node heard in round 6
	// starve: the last node heard in round 99
}
