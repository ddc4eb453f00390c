//! The machine that the analyzed program is built for. Sizes and alignments are in bytes.

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Architecture {
    X86_64,
    X86,
    AArch64,
    Arm,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum OperatingSystem {
    Linux,
    Darwin,
    Windows,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct ScalarLayout {
    pub size: u32,
    /// The alignment as a member of a structure.
    pub align: u32,
}

/// The standard integer type behind a typedef such as `size_t`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum IntegerType {
    Short,
    UnsignedShort,
    Int,
    UnsignedInt,
    Long,
    UnsignedLong,
    LongLong,
    UnsignedLongLong,
}

impl IntegerType {
    pub fn is_signed(self) -> bool {
        matches!(self, Self::Short | Self::Int | Self::Long | Self::LongLong)
    }

    /// Reads a type as compilers spell it in `__SIZE_TYPE__`.
    fn from_spelling(spelling: &str) -> Self {
        let count = |word| spelling.split_whitespace().filter(|&found| found == word).count();
        let (signed, unsigned) = match (count("short"), count("long")) {
            (1.., _) => (Self::Short, Self::UnsignedShort),
            (_, 0) => (Self::Int, Self::UnsignedInt),
            (_, 1) => (Self::Long, Self::UnsignedLong),
            _ => (Self::LongLong, Self::UnsignedLongLong),
        };
        if count("unsigned") > 0 { unsigned } else { signed }
    }
}

/// What `__builtin_va_list` is.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum VaListShape {
    /// `char *`
    CharPointer,
    /// `struct __va_list_tag[1]`: two `unsigned` and two pointers.
    X86_64Array,
    /// `struct __va_list`: three pointers and two `int`.
    AArch64Struct,
    /// `struct __va_list`: one pointer.
    ArmStruct,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Target {
    pub architecture: Architecture,
    pub operating_system: OperatingSystem,
    pub is_big_endian: bool,
    pub char_is_signed: bool,
    pub short: ScalarLayout,
    pub int: ScalarLayout,
    pub long: ScalarLayout,
    pub long_long: ScalarLayout,
    /// `None` where the target has no `__int128`.
    pub int128: Option<ScalarLayout>,
    pub pointer: ScalarLayout,
    pub float: ScalarLayout,
    pub double: ScalarLayout,
    pub long_double: ScalarLayout,
    pub size_type: IntegerType,
    pub ptrdiff_type: IntegerType,
    pub wchar_type: IntegerType,
    pub char16_type: IntegerType,
    pub char32_type: IntegerType,
    /// What `__attribute__((aligned))` without a value gives.
    pub biggest_alignment: u32,
    /// `-fshort-enums`: an enumeration takes the smallest type that holds its values.
    pub short_enums: bool,
}

impl Target {
    pub fn x86_64_linux() -> Self {
        Self::from_macros(|name| {
            matches!(name, "__x86_64__" | "__linux__" | "__SIZEOF_INT128__").then_some("1")
        })
    }

    /// Describes the target of a compiler, given the values of its predefined macros.
    /// What is not defined is taken from the usual 64-bit Unix model.
    pub fn from_macros<'a>(value_of: impl Fn(&str) -> Option<&'a str>) -> Self {
        fn first_defined<T: Copy>(
            defined: impl Fn(&str) -> bool,
            choices: &[(&str, T)],
        ) -> Option<T> {
            choices.iter().find(|(name, _)| defined(name)).map(|&(_, choice)| choice)
        }
        let defined = |name: &str| value_of(name).is_some();
        let number = |name, default: u32| {
            value_of(name)
                .and_then(|value| value.parse().ok())
                .filter(|value| (1..=128).contains(value))
                .unwrap_or(default)
        };
        let architectures = [
            ("__x86_64__", Architecture::X86_64),
            ("__i386__", Architecture::X86),
            ("__aarch64__", Architecture::AArch64),
            ("__arm__", Architecture::Arm),
        ];
        let systems = [
            ("__linux__", OperatingSystem::Linux),
            ("__APPLE__", OperatingSystem::Darwin),
            ("_WIN32", OperatingSystem::Windows),
        ];
        let architecture = first_defined(defined, &architectures).unwrap_or(Architecture::Other);
        let operating_system = first_defined(defined, &systems).unwrap_or(OperatingSystem::Other);
        let biggest_alignment = number("__BIGGEST_ALIGNMENT__", 16);
        let is_system_v_x86 =
            architecture == Architecture::X86 && operating_system != OperatingSystem::Windows;
        let member_alignment_limit = if is_system_v_x86 { 4 } else { biggest_alignment };
        let scalar = |name, default| {
            let size = number(name, default);
            ScalarLayout { size, align: (1 << size.trailing_zeros()).min(member_alignment_limit) }
        };
        let integer = |name, default| value_of(name).map_or(default, IntegerType::from_spelling);
        Self {
            architecture,
            operating_system,
            is_big_endian: value_of("__BYTE_ORDER__") == Some("__ORDER_BIG_ENDIAN__"),
            char_is_signed: !defined("__CHAR_UNSIGNED__"),
            short: scalar("__SIZEOF_SHORT__", 2),
            int: scalar("__SIZEOF_INT__", 4),
            long: scalar("__SIZEOF_LONG__", 8),
            long_long: scalar("__SIZEOF_LONG_LONG__", 8),
            int128: defined("__SIZEOF_INT128__").then_some(ScalarLayout { size: 16, align: 16 }),
            pointer: scalar("__SIZEOF_POINTER__", 8),
            float: scalar("__SIZEOF_FLOAT__", 4),
            double: scalar("__SIZEOF_DOUBLE__", 8),
            long_double: scalar("__SIZEOF_LONG_DOUBLE__", 16),
            size_type: integer("__SIZE_TYPE__", IntegerType::UnsignedLong),
            ptrdiff_type: integer("__PTRDIFF_TYPE__", IntegerType::Long),
            wchar_type: integer("__WCHAR_TYPE__", IntegerType::Int),
            char16_type: integer("__CHAR16_TYPE__", IntegerType::UnsignedShort),
            char32_type: integer("__CHAR32_TYPE__", IntegerType::UnsignedInt),
            biggest_alignment,
            short_enums: value_of("__ARM_SIZEOF_MINIMAL_ENUM") == Some("1"),
        }
    }

    pub fn integer_layout(&self, integer: IntegerType) -> ScalarLayout {
        match integer {
            IntegerType::Short | IntegerType::UnsignedShort => self.short,
            IntegerType::Int | IntegerType::UnsignedInt => self.int,
            IntegerType::Long | IntegerType::UnsignedLong => self.long,
            IntegerType::LongLong | IntegerType::UnsignedLongLong => self.long_long,
        }
    }

    pub fn va_list_shape(&self) -> VaListShape {
        match (self.architecture, self.operating_system) {
            (_, OperatingSystem::Windows) => VaListShape::CharPointer,
            (Architecture::X86_64, _) => VaListShape::X86_64Array,
            (_, OperatingSystem::Darwin) => VaListShape::CharPointer,
            (Architecture::AArch64, _) => VaListShape::AArch64Struct,
            (Architecture::Arm, _) => VaListShape::ArmStruct,
            _ => VaListShape::CharPointer,
        }
    }

    /// What `__alignof__` gives: on 32-bit x86, `double` and `long long` prefer 8 outside structures.
    pub fn preferred_alignment(&self, layout: ScalarLayout) -> u32 {
        if self.architecture == Architecture::X86 && layout.size == 8 { 8 } else { layout.align }
    }

    /// Whether the type of an unnamed bit-field raises the alignment of its structure.
    pub fn unnamed_bit_fields_affect_alignment(&self) -> bool {
        matches!(self.architecture, Architecture::Arm | Architecture::AArch64)
            && self.operating_system != OperatingSystem::Darwin
    }

    /// Whether bit-fields of types with different sizes never share a storage unit.
    pub fn uses_microsoft_bit_fields(&self) -> bool {
        self.operating_system == OperatingSystem::Windows
    }
}
