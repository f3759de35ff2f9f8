using System.Reflection;
using Xunit.Abstractions;
using Xunit.Sdk;

[assembly: TestFramework("Telemetry.Tests.QuickFramework", "Telemetry.Tests")]

namespace Telemetry.Tests;

/// <summary>Gives a test the trait that keeps it out of make test-quick. It is worked out, so nobody can forget it.</summary>
internal sealed class QuickFramework(IMessageSink diagnostics) : XunitTestFramework(diagnostics)
{
    protected override ITestFrameworkDiscoverer CreateDiscoverer(IAssemblyInfo assemblyInfo) =>
        new Discoverer(assemblyInfo, SourceInformationProvider, DiagnosticMessageSink);

    private sealed class Discoverer(IAssemblyInfo assembly, ISourceInformationProvider source, IMessageSink diagnostics)
        : XunitTestFrameworkDiscoverer(assembly, source, diagnostics)
    {
        protected override bool FindTestsForMethod(
            ITestMethod testMethod, bool includeSourceInformation, IMessageBus messageBus, ITestFrameworkDiscoveryOptions discoveryOptions)
        {
            using var marking = new Marking(messageBus, testMethod.TestClass.Class.ToRuntimeType(), testMethod.Method.ToRuntimeMethod());
            return base.FindTestsForMethod(testMethod, includeSourceInformation, marking, discoveryOptions);
        }
    }

    private sealed class Marking(IMessageBus bus, Type testClass, MethodInfo test) : IMessageBus
    {
        private readonly Lazy<bool> _isQuick = new(() => Needs.Nothing(testClass, test));

        public bool QueueMessage(IMessageSinkMessage message)
        {
            if (message is ITestCaseDiscoveryMessage found && !_isQuick.Value) found.TestCase.Traits["Needs"] = ["more"];
            return bus.QueueMessage(message);
        }

        public void Dispose()
        {
        }
    }
}
