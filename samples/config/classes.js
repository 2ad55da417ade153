class Person {
  constructor(name, age, height, attack) {
    Object.assign(this, { name, age, height, attack });
  }

  setLogger(logger) {
    this.logger = logger;
  }

  sayHello() {
    this.logger.log(`${this.name} says "Hello! My name is ${this.name}. I am ${this.age} years old."`);
  }

  introduce() {
    this.logger.log(`${this.name} is ${this.height} cm tall, lives in ${this.city} and ${this.attack('a ball')}`);
  }
}

module.exports = { Person };
