using System.Runtime.CompilerServices;

namespace MolLink.Tests.Support;

/// <summary>Settings of .NET for the processes that tests start. They live a second, and mostly compile.</summary>
internal static class ChildRuntime
{
    [ModuleInitializer]
    internal static void Set()
    {
        // Mapping each page of code twice slows the compiler.
        Environment.SetEnvironmentVariable("DOTNET_EnableWriteXorExecute", "0");

        // In hexadecimal. After the usual 30 calls, start-up code is compiled a second time to no purpose.
        Environment.SetEnvironmentVariable("DOTNET_TC_CallCountThreshold", "800");
    }
}
