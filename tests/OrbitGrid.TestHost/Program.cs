using OrbitGrid.CommandLine;
using OrbitGrid.Testing;

// The whole tool, plus a study that can be told to misbehave.
return await OrbitGridTool.RunAsync(args, new ProbeStudy());
