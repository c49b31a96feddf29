using System.CommandLine;
using TransactiveOrleans.Host.Serving;

var root = new RootCommand("A transactive energy market on Orleans grains.") { new ServeCommand() };
return await root.Parse(args).InvokeAsync();
