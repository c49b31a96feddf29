using System.CommandLine;

var root = new RootCommand("A transactive energy market on Orleans grains.");
return await root.Parse(args).InvokeAsync();
