//! The declarations of all modules of a program, by name.

use hashbrown::{HashMap, HashSet};

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::Site;
use crate::flat::{Constructor, DataType, Expr, Function, Module, Name, Type};
use crate::places::Sources;

/// The largest tuple that the front ends declare.
const TUPLES: i64 = 15;

/// The modules of a program. The first is the one that was asked for.
#[derive(Default)]
pub struct Modules {
    pub loaded: Vec<Module>,
    /// The imports that could not be had. That is an error only if a goal needs one.
    pub missing: HashMap<String, Error>,
    /// What they may expect, and is not done.
    pub warnings: Vec<String>,
    pub budget: Budget,
    pub sources: Sources,
}

/// The types that have a syntax of their own, which a program can use without any Prelude.
pub fn built_in_types() -> Vec<DataType> {
    let declare = |name: &str, parameters: i64, constructors: Vec<(&str, Vec<Type>)>| DataType {
        name: Name::prelude(name),
        parameters: (0..parameters).collect(),
        constructors: constructors
            .into_iter()
            .map(|(name, fields)| Constructor { name: Name::prelude(name), fields })
            .collect(),
        is_newtype: false,
    };
    let list = Type::Apply(Name::prelude("[]"), vec![Type::Variable(0)]);
    let mut types = vec![
        declare("Bool", 0, vec![("False", vec![]), ("True", vec![])]),
        declare("[]", 1, vec![("[]", vec![]), (":", vec![Type::Variable(0), list])]),
    ];
    types.extend((0..=TUPLES).filter(|&size| size != 1).map(|size| {
        let name = format!("({})", ",".repeat((size as usize).saturating_sub(1)));
        declare(&name, size, vec![(&name, (0..size).map(Type::Variable).collect())])
    }));
    types
}

pub struct World<'m> {
    functions: HashMap<&'m Name, &'m Function>,
    types: HashMap<&'m Name, &'m DataType>,
    constructors: HashMap<&'m Name, (&'m DataType, &'m Constructor)>,
    /// The operations that declare a free variable, or call one that does.
    need_types: HashSet<&'m Name>,
    /// Whether a type that holds a function is in the class Show.
    pub shows_functions: bool,
    modules: &'m Modules,
}

impl<'m> World<'m> {
    pub fn new(modules: &'m Modules, added: &'m [Function], built_in: &'m [DataType]) -> Result<Self> {
        let mut functions = HashMap::new();
        for function in modules.loaded.iter().flat_map(|module| &module.functions).chain(added) {
            if functions.insert(&function.name, function).is_some() {
                return Err(Error::new(format!("`{}` is defined twice", function.name)));
            }
        }
        // Later entries win, so that the built-in types are as the runtime has them.
        let declared = || modules.loaded.iter().flat_map(|module| &module.types).chain(built_in);
        let types = declared().map(|data| (&data.name, data)).collect();
        let constructors = declared().flat_map(|data| data.constructors.iter().map(move |c| (&c.name, (data, c))));
        let need_types = need_types(functions.values().copied());
        let constructors = constructors.collect();
        let mut world = World { functions, types, constructors, need_types, shows_functions: false, modules };
        let instances = world.functions.values().filter(|function| function.name.is_instance());
        let mut instances = instances.filter_map(|instance| instance.signature.context().1.dictionary());
        world.shows_functions =
            instances.any(|(class, of)| class.in_prelude() == Some("_Dict#Show") && world.names_function(of));
        Ok(world)
    }

    pub fn find_function(&self, name: &Name) -> Option<&'m Function> {
        self.functions.get(name).copied()
    }

    pub fn function(&self, name: &Name) -> Result<&'m Function> {
        self.find_function(name).ok_or_else(|| self.undefined(name))
    }

    pub fn data_type(&self, name: &Name) -> Option<&'m DataType> {
        self.types.get(name).copied()
    }

    /// In no order.
    pub fn data_types(&self) -> impl Iterator<Item = &'m DataType> {
        self.types.values().copied()
    }

    pub fn constructor(&self, name: &Name) -> Result<(&'m DataType, &'m Constructor)> {
        self.constructors.get(name).copied().ok_or_else(|| self.undefined(name))
    }

    /// The operation that makes the dictionary of `class` for a type without parameters.
    pub fn instance(&self, class: &Name, of: &Name) -> Option<&'m Function> {
        let mut functions = self.modules.loaded.iter().flat_map(|module| &module.functions);
        functions.find(|function| {
            function.name.is_instance()
                && matches!(function.signature.dictionary(), Some((c, Type::Apply(t, _))) if c == class && t == of)
        })
    }

    /// Where an expression or a pattern stands in the user's source.
    pub fn site<T>(&self, node: &T) -> Site {
        self.modules.sources.site(node)
    }

    pub fn needs_types(&self, function: &Name) -> bool {
        self.need_types.contains(function)
    }

    /// Whether a value of this type constructor may hold a function, apart from those in its type arguments.
    pub fn holds_function(&self, name: &Name) -> bool {
        self.names_function(&Type::Apply(name.clone(), Vec::new()))
    }

    /// Whether the type, or a declaration that it leads to, has a function or a set in it.
    pub fn names_function(&self, start: &Type) -> bool {
        let (mut pending, mut seen) = (vec![start], HashSet::new());
        while let Some(next) = pending.pop() {
            match next {
                Type::Variable(_) => {}
                Type::Function(..) => return true,
                Type::Forall(_, body) => pending.push(body),
                Type::Apply(name, _) if matches!(name.in_prelude(), Some("(->)" | "IO")) => return true,
                Type::Apply(name, _) if name.is_of_set_functions() => return true,
                Type::Apply(name, arguments) => {
                    let declared = self.data_type(name).filter(|_| seen.insert(name)).into_iter();
                    pending.extend(declared.flat_map(|data| &data.constructors).flat_map(|c| &c.fields));
                    pending.extend(arguments);
                }
            }
        }
        false
    }

    fn undefined(&self, name: &Name) -> Error {
        self.modules.missing.get(&*name.module).cloned().unwrap_or_else(|| {
            Error::new(format!("`{name}` is used, but not defined"))
                .help("the modules must all be compiled against the same libraries; give their directory with -I")
        })
    }
}

fn need_types<'m>(functions: impl Iterator<Item = &'m Function>) -> HashSet<&'m Name> {
    let (mut callers, mut pending) = (HashMap::<_, Vec<_>>::new(), Vec::new());
    for function in functions {
        for node in function.body.iter().flat_map(Expr::nodes) {
            match node {
                Expr::Free(..) => pending.push(&function.name),
                // A method gets its types from its dictionary, not from who made that.
                Expr::Call(callee, ..) if !callee.is_instance() => {
                    callers.entry(callee).or_default().push(&function.name)
                }
                _ => {}
            }
        }
    }
    let mut found = HashSet::new();
    while let Some(name) = pending.pop() {
        if found.insert(name) {
            pending.extend(callers.remove(name).unwrap_or_default());
        }
    }
    found
}
