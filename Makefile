# Needs the .NET 10 SDK, and Node.js 20 with npm, which builds the console and fetches ClickHouse.
export DOTNET_NOLOGO := 1
export DOTNET_CLI_TELEMETRY_OPTOUT := 1
# No build server may outlive make.
export MSBUILDDISABLENODEREUSE := 1
export UseSharedCompilation ?= false

DEMO := .demo
AHEAD_OF_TIME ?= true

.PHONY: build pack demo test test-quick soak lint format schemas bench clean

build:
	dotnet publish src/Telemetry.Cli --use-current-runtime --no-self-contained -p:PublishReadyToRun=true --output bin --verbosity quiet

# Compiled ahead of time for this kind of machine, as the build is, so that it starts as quickly.
pack:
	rm -rf artifacts/package
	dotnet pack src/Telemetry.Cli --use-current-runtime -p:SelfContained=false -p:PublishReadyToRun=$(AHEAD_OF_TIME) \
		-p:CreateRidSpecificToolPackages=false --verbosity quiet
	@echo "Install it with: dotnet tool install --global sigtel --source artifacts/package/release"

demo: build
	@samples/demo.sh $(DEMO) $(DURATION)

test: build
	tests/tools.sh
	dotnet test Telemetry.sln --configuration Release

# The tests that need no process, browser, store or clock, less the few that take many seconds.
test-quick:
	dotnet test Telemetry.sln --configuration Release --filter "Speed!=slow"

# The simulation of the live core, for 10,000 seeds.
soak:
	SIGTEL_SEEDS=$(or $(SEEDS),1-10000) dotnet test tests/Telemetry.Live.Tests --configuration Release --filter SeededTests

# The build runs the analyzers and the style rules, so the formatter need not run them again.
lint:
	dotnet build Telemetry.sln --configuration Release --verbosity quiet
	dotnet format whitespace --folder --include src tests bench --verify-no-changes
	npm run --silent lint

format:
	dotnet format Telemetry.sln
	npm run --silent format

# After a change to a route or a report, writes schemas/*.json anew.
schemas: build
	SIGTEL_WRITE_SCHEMAS=1 dotnet test tests/Telemetry.Functional.Tests --configuration Release --filter committed_schema

bench: build
	dotnet run --project bench/Telemetry.Benchmarks --configuration Release -- $(BENCH)

clean:
	rm -rf artifacts bin node_modules $(DEMO)
