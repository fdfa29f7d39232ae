using OrbitGrid.CommandLine;

return await OrbitGridTool.RunAsync(args);

// Declared, or ASP.NET Core would make it public.
internal sealed partial class Program;
