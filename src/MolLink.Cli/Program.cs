using System.Text;
using MolLink.Cli;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows())
{
    Console.OutputEncoding = utf8;
}

using var console = WindowsConsole.OfStandardError();
using var signals = new Signals();
using var garbage = new GarbageWatch();
var output = new StreamWriter(Console.OpenStandardOutput(), utf8, bufferSize: 1 << 16) { NewLine = "\n" };
var error = new StreamWriter(Console.OpenStandardError(), utf8) { NewLine = "\n", AutoFlush = true };
bool obeysEscapes = console is not { ObeysEscapes: false } && Environment.GetEnvironmentVariable("TERM") != "dumb";
bool isLive = !Console.IsErrorRedirected && obeysEscapes;
int code = Tool.Run(args, new Terminal(output, error, isLive, signals.Interrupt));
return code == ExitCode.Interrupted ? signals.ExitCode : code;
