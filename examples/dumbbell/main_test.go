package main

func Example() {
	main()
	// Output:
	// counted 40 in 2710 rounds, after 9 estimates failed
}
