package main

func Example() {
	main()
	// Output:
	// counted after 5504 rounds and 40 restarts
	// we are 8, and our mean is 20.750
	// we are 8, and our mean is 20.750
	// we are 8, and our mean is 20.750
}
