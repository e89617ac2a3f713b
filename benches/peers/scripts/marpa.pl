# Marpa through its thin interface. src/contender.rs has the protocol, and src/rules.rs the listing of rules.
use v5.26;
use warnings;

use Marpa::R2;
use Time::HiRes qw(clock_gettime CLOCK_MONOTONIC);

my ( $UNKNOWN, $START ) = ( 0, 1 );
my ( $task, $folder ) = @ARGV;

sub lines_of {
    my ($path) = @_;
    open my $file, '<', $path or die "cannot read $path: $!\n";
    my @lines = <$file>;
    close $file;
    return @lines;
}

my ( $symbols, @rules ) = lines_of("$folder/rules.txt");
my $grammar = Marpa::R2::Thin::G->new( { if => 1 } );
my %number  = map { $_ => $grammar->symbol_new() } split q{ }, $symbols;
for my $rule (@rules) {
    my ( $lhs, @rhs ) = map { 0 + $_ } split q{ }, $rule;
    $grammar->rule_new( $lhs, \@rhs );
}

# A word is accepted if an end marker can follow it, which spares Marpa building a forest to tell.
my ( $top, $end ) = ( $grammar->symbol_new(), $grammar->symbol_new() );
$grammar->rule_new( $top, [ $START, $end ] );
$grammar->start_symbol_set($top);
$grammar->precompute();
$grammar->throw_set(0);

sub answer {
    my ($word) = @_;
    my $recognizer = Marpa::R2::Thin::R->new($grammar);
    $recognizer->start_input();
    for my $token ( @{$word}, $end ) {
        return 0 if $recognizer->alternative( $token, 1, 1 );
        $recognizer->earleme_complete();
    }
    return 1 if $task eq 'accept';

    # Marpa counts trees only by going through them.
    my $forest = Marpa::R2::Thin::B->new( $recognizer, $recognizer->latest_earley_set() );
    my $trees  = Marpa::R2::Thin::T->new( Marpa::R2::Thin::O->new($forest) );
    my $count  = 0;
    $count++ while defined $trees->next();
    return $count;
}

STDOUT->autoflush(1);
while ( my $path = readline STDIN ) {
    chomp $path;
    my @words   = map { [ map { $number{qq{"$_"}} // $UNKNOWN } split ] } lines_of($path);
    my $began   = clock_gettime(CLOCK_MONOTONIC);
    my @answers = map { answer($_) } @words;
    say join q{ }, clock_gettime(CLOCK_MONOTONIC) - $began, 0, @answers;
}
