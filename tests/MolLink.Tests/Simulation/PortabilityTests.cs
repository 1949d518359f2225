using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Security.Cryptography;
using MolLink.Chemistry;
using MolLink.Simulation;

namespace MolLink.Tests.Simulation;

public class PortabilityTests(ITestOutputHelper output)
{
    // The digests say nothing of correctness. They show that machines agree, and that a change alters what a seed
    // gives.
    [Theory]
    [InlineData(Engine.Kernel, "single", "D9421834EC72C531")]
    [InlineData(Engine.DoubleKernel, "double", "196C90E44A4C4415")]
    public void The_kernel_gives_the_same_bytes_on_every_processor(Engine engine, string precision, string digest)
    {
        output.WriteLine(
            "Hardware vectors: "
                + $"{(Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 0)} "
                + "bits"
        );
        var builder = new NetworkBuilder().Start("X0", 20).React(["K"], [], 0.3).React(["K", "K"], ["D"], 0.1);
        for (int site = 0; site < 7; site++)
        {
            builder
                .React([$"X{site}", "K"], [$"C{site}"], 0.7)
                .React([$"C{site}"], [$"X{(site + 1) % 7}", "K"], 3.1 + site);
        }

        Formula k = new Formula.Count(1);
        SimulationPlan plan = new SimulationPlan(builder.Build("K"), [1, 5])
        {
            ExpectedArrivals = 40,
            Integrands = [Formula.Max(1 - (3 / k), 0)],
        }.WatchingAll();
        Assert.Contains(precision, engine.For(plan).Description, StringComparison.Ordinal);
        long[] bits =
        [
            .. engine
                .Run(plan, 40, _ => Enumerable.Range(0, 40).Select(index => index / 9.0))
                .SelectMany(trial => trial.Bits),
        ];
        Assert.Equal(digest, Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(bits.AsSpan())))[..16]);
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX512", "256|128")]
    [InlineData("DOTNET_EnableAVX2", "128")]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    public async Task The_bytes_stay_the_same_with_instructions_switched_off(string variable, string bits)
    {
        string test =
            $"{typeof(PortabilityTests).FullName}.{nameof(The_kernel_gives_the_same_bytes_on_every_processor)}";
        var start = new ProcessStartInfo(
            "dotnet",
            [typeof(PortabilityTests).Assembly.Location, "-method", test, "-showLiveOutput"]
        )
        {
            RedirectStandardOutput = true,
            Environment = { [variable] = "0" },
        };
        using Process process = Process.Start(start)!;
        string said = await process.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        Assert.True(process.ExitCode == 0, said);
        Assert.Matches($"Hardware vectors: ({bits}) bits", said);
    }
}
