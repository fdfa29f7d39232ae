using OrbitGrid.Cli;

return await OrbitGridTool.RunAsync(args);
