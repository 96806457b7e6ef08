using System.Text;
using PostG.Cli;

WideBuild.HandOver(args);
var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var output = new StreamWriter(Console.OpenStandardOutput(), utf8, 1 << 16);
var error = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
return App.Run(args, new Terminal(output, error, Console.OpenStandardInput) { IsInteractive = !Console.IsErrorRedirected });
