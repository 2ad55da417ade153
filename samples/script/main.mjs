// A script with no set-up: node samples/script/main.mjs
import { Container } from 'slotbox';

class Person {
  constructor(name, age, height, greeting) {
    Object.assign(this, { name, age, height, greeting });
  }

  sayHello() {
    console.log(`${this.name} says "${this.greeting(this)}"`);
  }
}

const c = new Container();

// A function is a factory. It runs on the first read, so it may come before what it needs.
c['david'] = (c) => new Person(c['name'], c['age'], c['height'], c['greeting']);

c['name'] = 'David Smith';
c['age'] = 24;
c['height'] = 179.2;

// `protect` stores a function as a value.
c['greeting'] = c.protect((person) => `Hello! My name is ${person.name}. I am ${person.age} years old.`);

c['david'].sayHello();
