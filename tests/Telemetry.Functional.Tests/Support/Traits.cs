// This keeps the whole project out of make test-quick.
[assembly: AssemblyTrait("Speed", "slow")]
