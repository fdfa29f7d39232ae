// Usage: s3-server.cjs FOLDER BUCKET. Serves S3 on a free loopback port, prints the port, and ends when standard input closes.
const S3rver = require("s3rver");

// It removes a folder with its last object, and crashes if a write has just begun there. Empty folders do no harm.
require("fs-extra").rmdir = async () => {};

const [directory, name] = process.argv.slice(2);
new S3rver({ address: "127.0.0.1", port: 0, silent: true, vhostBuckets: false, directory, configureBuckets: [{ name }] })
  .run()
  .then(({ port }) => console.log(port));
process.stdin.on("end", () => process.exit()).resume();
