using System.CommandLine;
using TransactiveOrleans.Host.Commands;
using TransactiveOrleans.Host.Serving;

var root = new RootCommand(
    "A transactive energy market on Orleans grains. Try 'transactive run smart-loads', or 'transactive serve' for the console.")
{
    new RunCommand(),
    new CompareCommand(),
    new ServeCommand(),
    new CheckCommand(),
    new ConvertCommand(),
    new GenerateCommand(),
};
return await Usage.Invoke(root, args);
