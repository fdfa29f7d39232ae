// Usage: read-with-polars.cjs PATTERN COLUMN TEXT... Prints the rows of some Parquet files, and then how many hold each text.
const pl = require("nodejs-polars");

const [pattern, column, ...texts] = process.argv.slice(2);
const count = (frame) => frame.collectSync().height;
const matches = texts.map((text) => count(pl.scanParquet(pattern).filter(pl.col(column).eq(pl.lit(text)))));
console.log([count(pl.scanParquet(pattern)), ...matches].join(" "));
