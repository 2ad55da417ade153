exports.ConsoleLogger = class ConsoleLogger {
  log(line) {
    console.log(line);
  }
};
