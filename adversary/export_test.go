package adversary

const MaxMultiplicity = maxMultiplicity
