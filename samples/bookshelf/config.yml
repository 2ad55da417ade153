# What differs from one installation to the next. Variables are read at each start.
components:
  - id: title
    value: Bookshelf

  - id: port
    value: "@int: @env: PORT ?? 3000"

  - id: db
    factory: ./catalogue/database.ts#openDatabase
    injections:
      - new: ["@env: DATABASE_URL ??", "@env: BOOKSHELF_FILE ?? data/bookshelf.sqlite"]

slots:
  - { id: title, type: string }
  - { id: port, type: integer, locked: true }
  - { id: db, instanceOf: kysely#Kysely }
