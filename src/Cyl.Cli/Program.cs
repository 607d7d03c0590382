using System.CommandLine;

return new RootCommand("Fits and ranks models for cylindrical data.").Parse(args).Invoke();
