using MolLink.Formats.Toml;

namespace MolLink.Tests.Scenarios;

public sealed class ScenarioTextTests
{
    [Theory]
    [InlineData(
        "[decision]\nuntil = \"9 s\"     # last\n",
        "decision.until=100 s",
        "[decision]\nuntil = \"100 s\"   # last\n"
    )]
    [InlineData("[Decision]\r\nUNTIL = 9 s\r\n", "decision.until=1s", "[Decision]\nUNTIL = \"1s\"\n")]
    [InlineData("name = \"a # b\" # c\n", "name=<b>", "name = \"<b>\" # c\n")]
    [InlineData(
        "[medium]\nvoxels = [\n 1, # it's x]\n 2, 3]\ndecay = 0\n",
        "medium.voxels=[4,5,6]",
        "[medium]\nvoxels = [4, 5, 6]\ndecay = 0\n"
    )]
    [InlineData(
        "medium = { voxels = [1, 2, 3], escape = 1 }\n",
        "medium.escape=2",
        "medium = { voxels = [1, 2, 3], escape = 2 }\n"
    )]
    [InlineData("medium.escape = 1", "medium.escape=2", "medium.escape = 2")]
    [InlineData(
        "[medium] # m\nescape = 1 # e\n\n[run]\n",
        "medium.decay=1/s",
        "[medium] # m\nescape = 1 # e\ndecay = \"1/s\"\n\n[run]\n"
    )]
    [InlineData("[medium]\n", "run.seed=3", "[medium]\n\n[run]\nseed = 3\n")]
    [InlineData("[run]\nseed = 3 # s\ntrials = 1\n", "run.seed=default", "[run]\ntrials = 1\n")]
    [InlineData(
        "[circuit]\na0 = \"1 /(nM s)\"\n[design]\n",
        "design.H_M0=1nM",
        "[circuit]\n[design]\nH_M0 = \"1nM\"\n"
    )]
    public void OnlyTheKeyChanges(string before, string setting, string after) =>
        Assert.Equal(after, ScenarioText.With(before, setting));

    [Theory]
    [InlineData("paper")]
    [InlineData("optimized")]
    public void TheEditedTextMeansWhatSetMeans(string name)
    {
        string[] settings =
        [
            "transmitter.kind=poisson",
            "transmitter.release=[1 /s, 2 /s]",
            "design.H_M0=333nM",
            "design.gamma=2",
            "name=x",
            "decision.threshold=best",
        ];

        Assert.Equal(
            ScenarioFile.ToToml(ScenarioFile.Load(name, settings)),
            ScenarioFile.ToToml(ScenarioFile.Parse(ScenarioText.With(BuiltInScenarios.Text(name), settings)))
        );
    }
}
