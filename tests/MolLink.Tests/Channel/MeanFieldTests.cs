using MolLink.Channels;

namespace MolLink.Tests.Channel;

public sealed class MeanFieldTests
{
    [Theory]
    [InlineData("paper")]
    [InlineData("paper", "transmitter.duration=200 s")]
    [InlineData("paper", "transmitter.duration=200 s", "medium.start=steady")]
    [InlineData("media/flow")]
    [InlineData("media/shapes")]
    [InlineData("media/obstacle")]
    public void WhatFlowsFromTheFieldIntoTheReceiverIsTheArrivalRate(string name, params string[] settings)
    {
        Scenario scenario = ScenarioFile.Load(name, settings);
        var channel = new LatticeChannel(scenario, TestContext.Current.CancellationToken);
        double[] times = [.. Enumerable.Range(0, 6).Select(step => scenario.Decision.Until * step / 5)];
        double[][][] layers =
        [
            .. Enumerable
                .Range(1, channel.Lattice.Size.Z)
                .Select(z => MeanField.Of(channel, 1, z, times, 1e9, TestContext.Current.CancellationToken)),
        ];

        Assert.All(times, (time, frame) =>
            Assert.Equal(
                channel.Rate(1).At(time),
                channel.Lattice.Inflow([.. layers.SelectMany(layer => layer[frame])]),
                1e-6 * channel.Rate(1).Peak
            )
        );
    }
}
